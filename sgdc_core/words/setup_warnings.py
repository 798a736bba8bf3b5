"""What must be said of a setup that is not the usual one: another band, or gateways that are off."""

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


def gateway_sentences(setup: Setup) -> list[Message]:
    """Which gateways are off, what the backup does, and how many beams are lost; nothing if all are on."""
    if not setup.gateways_down:
        return []
    sentences = [plural("network.off", len(setup.gateways_down), names=and_list(setup.gateways_down))]
    if setup.replaced_gateway:
        backup = setup.satellite.backup_gateway
        sentences.append(Message("network.replaced", backup=backup, failed=setup.replaced_gateway))
    lost = int(setup.lost_beams.sum())
    if lost:
        sentences.append(plural("network.without_gateway", lost))
    return sentences


def network_losses(network: Network) -> list[Message]:
    """The capacity and the people in the beams that are lost; nothing if none is."""
    lost = network.lost()
    if lost.empty:
        return []
    return [
        Message("network.lost", gbps=lost["lost_mbps"].sum() / 1e3, millions=lost["population"].sum() / 1e6)
    ]
