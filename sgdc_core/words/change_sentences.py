"""Before and after, in sentences."""

from sgdc_core.analysis.change import Change
from sgdc_core.language import Message, and_list, plural
from sgdc_core.scenario import SETTINGS, Scenario
from sgdc_core.sites.setup import Setup
from sgdc_core.words.display import amount, setting_value
from sgdc_core.words.order_sentences import rules_phrase
from sgdc_core.words.plan_sentences import count_header


def _changed_settings(old: Scenario, new: Scenario) -> list[Message]:
    sentences = []
    for name in SETTINGS:
        if getattr(old, name) != getattr(new, name):
            was = setting_value(name, getattr(old, name))
            now = setting_value(name, getattr(new, name))
            sentences.append(Message("change.setting", name=Message(f"setting.{name}"), old=was, new=now))
    if old.dish_m < min(old.max_dish_m, new.dish_m):
        sentences.append(Message("change.already_larger", dish=old.max_dish_m))
    return sentences


def _gateways_off(setup: Setup) -> Message:
    return and_list(setup.gateways_down or [Message("change.none")])


def what_changed(change: Change) -> list[Message]:
    """Each setting, rule and gateway in which the two plans differ."""
    old = change.before.plan
    new = change.after.plan
    sentences = _changed_settings(old.setup.scenario, new.setup.scenario)
    if old.request.first != new.request.first:
        sentences.append(Message("change.rules", old=rules_phrase(old), new=rules_phrase(new)))
    if old.setup.gateways_down != new.setup.gateways_down:
        name = Message("change.gateways")
        sentences.append(
            Message("change.setting", name=name, old=_gateways_off(old.setup), new=_gateways_off(new.setup))
        )
    return sentences or [Message("change.nothing")]


def change_headline(change: Change) -> Message:
    """How many more or fewer sites are served."""
    before = change.before.served
    after = change.after.served
    if before == after:
        return Message("change.same", count=after)
    key = "change.more" if after > before else "change.fewer"
    return plural(key, abs(after - before), old=before, new=after)


def gains_and_losses(change: Change) -> Message:
    """How many sites gain service and how many lose it."""
    gained = int(change.gained.sum())
    lost = int(change.lost.sum())
    gains = plural("change.gain", gained) if gained else Message("change.gain_none")
    losses = plural("change.loss", lost) if lost else Message("change.loss_none")
    return Message("change.gains_and_losses", gains=gains, losses=losses)


def change_effects(change: Change) -> list[Message]:
    """The sites, and the people, that gain and lose service."""
    sentences = [Message("change.sites", gains_and_losses=gains_and_losses(change))]
    if change.displaces:
        sentences.append(Message("change.displaced"))
    sums = change.count_gained_and_lost
    if sums and (change.gained | change.lost).any():
        column = count_header(change.after.plan)
        sentences.append(
            Message("change.people", column=column, gained=amount(sums[0]), lost=amount(sums[1]))
        )
    return sentences
