"""What must be said of a setup that is not the usual one: another band, or gateways that are off."""

import numpy as np

from sgdc_core.budget.feeder_fade import feed_outage_pct, outage_left_pct
from sgdc_core.country.network import Network
from sgdc_core.language import Message, and_list, plural
from sgdc_core.scenario import is_ka_band
from sgdc_core.sites.setup import Setup


def band_warning(setup: Setup) -> list[Message]:
    """A warning if either frequency is outside Ka band, where the satellite offers no broadband."""
    scenario = setup.scenario
    if is_ka_band(scenario):
        return []
    return [Message("verdict.not_ka", down=scenario.downlink_ghz, up=scenario.uplink_ghz)]


def _feed_sentences(setup: Setup) -> list[Message]:
    """The working gateways whose own rain misses the target; nothing if there are none."""
    satellite = setup.working_satellite
    misses = np.isnan(outage_left_pct(setup.scenario, feed_outage_pct(setup.scenario, satellite)))
    feeding = set(satellite.layout.values("gateway")) - set(setup.gateways_down)
    names = [name for name in np.array(satellite.gateway_names)[misses].tolist() if name in feeding]
    if not names:
        return []
    return [Message("network.feed_misses", names=and_list(names), target=setup.scenario.availability_pct)]


def gateway_sentences(setup: Setup) -> list[Message]:
    """Which gateways are off, what the backup does, what is lost, and which feeds miss the target."""
    if not setup.gateways_down:
        return _feed_sentences(setup)
    sentences = [plural("network.off", len(setup.gateways_down), names=and_list(setup.gateways_down))]
    if setup.replaced_gateway:
        backup = setup.satellite.backup_gateway
        sentences.append(Message("network.replaced", backup=backup, failed=setup.replaced_gateway))
    lost = int(setup.lost_beams.sum())
    if lost:
        sentences.append(plural("network.without_gateway", lost))
    return sentences + (_feed_sentences(setup) or [Message("network.no_backup")])


def network_losses(network: Network) -> list[Message]:
    """The capacity and the people in the beams that are lost; nothing if none is."""
    lost = network.lost()
    if lost.empty:
        return []
    return [
        Message("network.lost", gbps=lost["lost_mbps"].sum() / 1e3, millions=lost["population"].sum() / 1e6)
    ]


def spectrum_warning(setup: Setup) -> list[Message]:
    """A warning if the beams have more carriers than the gateways can send."""
    satellite = setup.satellite
    carriers = int(setup.layout.values("carriers").sum())
    if carriers <= satellite.gateway_carriers:
        return []
    ghz = satellite.carrier_mhz / 1000
    return [Message("network.spectrum", needed=carriers * ghz, available=satellite.gateway_carriers * ghz)]
