"""Every setting, once: its type and limits validate the file, and its words document it.

The defaults describe the reference centre.
"""

import datetime
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, field

from bdas_tui.domain.blood import KNOWN_TYPES, BloodType
from bdas_tui.domain.dates import DateOrder
from bdas_tui.domain.rules import PRESETS, BySex, PresetName, Rules, Succession

EXPECTED_OVER_DAYS = 28

Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEK: tuple[Weekday, ...] = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")

Staff = tuple[Annotated[int, Meta(ge=0, le=99)], ...]
Amounts = dict[BloodType, Annotated[float, Meta(ge=0, le=100_000)]]
Weight = Annotated[float, Meta(ge=0, le=1000)]


def _setting(title: str, description: str, **limits: Any) -> Meta:
    return Meta(title=title, description=description, **limits)


def _by_type(*amounts: float) -> dict[BloodType, float]:
    return dict(zip(KNOWN_TYPES, amounts, strict=True))


class Section(Struct, frozen=True, forbid_unknown_fields=True):
    """A misspelt key is refused, because ignoring it would silently keep the default."""


class Centre(Section, frozen=True):
    """The centre and its desk."""

    name: Annotated[
        str, _setting("Name", "Shown on the desk and on printouts.", min_length=1, max_length=80)
    ] = "Reference centre"
    country: Annotated[
        str,
        _setting(
            "Public holidays",
            'The centre closes on this country\'s holidays: a code such as "IT", "TR" or '
            '"GB-ENG", or "" for none.',
        ),
    ] = ""
    date_order: Annotated[
        DateOrder, _setting("Typed dates", "Whether 3/4 means 3 April or March 4.")
    ] = "day-first"
    colours: Annotated[
        Literal["dark", "light"], _setting("Colours", "The background of the desk.")
    ] = "dark"
    visit_minutes: Annotated[
        int, _setting("Whole-blood visit", "Physician minutes for each donor.", ge=1, le=240)
    ] = 20
    plasma_minutes: Annotated[
        int, _setting("Plasma visit", "Physician minutes for each donor.", ge=1, le=240)
    ] = 25
    platelets_minutes: Annotated[
        int, _setting("Platelets visit", "Physician minutes for each donor.", ge=1, le=240)
    ] = 30
    notice_minutes: Annotated[
        int,
        _setting("Time to get here", "Offers start this many minutes from now.", ge=0, le=1440),
    ] = 30
    replan_after: Annotated[
        int, _setting("Replan after", "The desk replans after this many bookings.", ge=1, le=10_000)
    ] = 20


class SpecialDay(Section, frozen=True):
    date: datetime.date
    physicians: Staff
    note: str = ""


class Opening(Section, frozen=True):
    """When the centre is open, and with how many physicians."""

    periods: Annotated[
        tuple[str, ...],
        _setting(
            "Periods",
            'The parts of a day, in order, each like "08:00-10:30".',
            min_length=1,
            max_length=8,
        ),
    ] = ("08:00-10:30", "10:30-13:00", "14:00-16:30")
    physicians: Annotated[
        dict[Weekday, Staff],
        _setting("Physicians", "For each weekday, one number for each period; 0 closes it."),
    ] = field(default_factory=lambda: dict.fromkeys(WEEK, (3, 3, 3)))
    hours: Annotated[
        dict[Weekday, tuple[str, ...]],
        _setting(
            "Other hours",
            'Weekdays whose periods differ, like sat = ["08:30-10:30", "10:30-12:00", '
            '"14:00-16:30"].',
        ),
    ] = {}
    special_days: Annotated[
        tuple[SpecialDay, ...],
        _setting(
            "Closures and staffing changes",
            "One-off days, which win over weekdays and holidays, like "
            '{date = 2027-03-10, physicians = [0, 0, 0], note = "Repairs"}.',
        ),
    ] = ()


class ExtraUnits(Section, frozen=True):
    blood_type: BloodType
    units_a_day: Annotated[float, Meta(gt=0, le=1000)]
    first: datetime.date
    last: datetime.date


class Supply(Section, frozen=True):
    """What the hospital wants, and how the plan gets there."""

    mode: Annotated[
        Literal["steady", "published"],
        _setting(
            "Expected numbers",
            "steady learns them from this centre's records; published keeps the figures below.",
        ),
    ] = "steady"
    target_wait_days: Annotated[
        float,
        _setting(
            "Target wait",
            "Days from call to visit, in steady mode. Longer gives a flatter supply.",
            ge=0,
            le=21,
        ),
    ] = 3.0
    plan_for: Annotated[
        Literal["typical-day", "average", "bad-days"],
        _setting(
            "Plan walk-ins for",
            "A typical day, the average over many days, or a guard against bad days.",
        ),
    ] = "typical-day"
    most_overbooking: Annotated[
        float,
        _setting(
            "Most overbooking",
            "Share of extra bookings allowed to make up for no-shows: 0.1 is 10 %.",
            ge=0,
            le=0.5,
        ),
    ] = 0.1
    expected_booked: Annotated[
        Amounts,
        _setting("Booked donors", "Expected in 28 days, by type. Steady mode starts from these."),
    ] = field(default_factory=lambda: _by_type(503, 76, 151, 22, 50, 8, 602, 98))
    walk_ins: Annotated[Amounts, _setting("Walk-ins", "Expected on a full day, by type.")] = field(
        default_factory=lambda: _by_type(3, 1, 1, 0, 0, 0, 4, 1)
    )
    weekday_weights: Annotated[
        dict[Weekday, Annotated[float, Meta(ge=0.05, le=10)]],
        _setting(
            "Weekday weights",
            "Units wanted against a full day, like sat = 0.5. Days left out follow their staffing.",
        ),
    ] = {}
    extra_units: Annotated[
        tuple[ExtraUnits, ...],
        _setting(
            "Extra units",
            'Wanted on top for a while, like {blood_type = "O-", units_a_day = 2, '
            "first = 2027-03-08, last = 2027-03-12}.",
        ),
    ] = ()


class Medical(Section, frozen=True):
    """Who may give, and when. The centre's physician must confirm these."""

    preset: Annotated[
        PresetName, _setting("Rules", "The starting point, from public donor guidance.")
    ] = "italy"
    youngest: Annotated[
        Annotated[int, Meta(ge=14, le=30)] | None,
        _setting(
            "Youngest age", "Below it a donor is refused. Overrides the preset, like youngest = 17."
        ),
    ] = None
    oldest: Annotated[
        Annotated[int, Meta(ge=40, le=110)] | None,
        _setting("Oldest age", "Above it the desk warns. Overrides the preset, like oldest = 70."),
    ] = None
    whole_blood_a_year: Annotated[
        BySex | None,
        _setting(
            "Donations a year",
            "The most for whole blood. Overrides the preset, like {men = 4, women = 3}.",
        ),
    ] = None
    rest_days: Annotated[
        dict[Succession, BySex],
        _setting(
            "Days of rest",
            'Replace the preset\'s, like "whole-blood to plasma" = {men = 30, women = 30}.',
        ),
    ] = {}

    @property
    def rules(self) -> Rules:
        preset = PRESETS[self.preset]
        return Rules(
            rest_days=preset.rest_days | {str(key): days for key, days in self.rest_days.items()},
            whole_blood_a_year=self.whole_blood_a_year or preset.whole_blood_a_year,
            youngest=self.youngest or preset.youngest,
            oldest=self.oldest or preset.oldest,
        )


class Backups(Section, frozen=True):
    """A backup is made on each day that the clinic is used."""

    keep: Annotated[
        int, _setting("Daily backups kept", "Older ones are deleted.", ge=1, le=3650)
    ] = 30
    second_folder: Annotated[
        str,
        _setting("Second folder", "Also gets each backup, such as a USB stick: 'E:\\backups'."),
    ] = ""


class Advanced(Section, frozen=True):
    """The model's weights and limits. The defaults suit most centres."""

    horizon_days: Annotated[
        int, _setting("Days planned", "How far the plan reaches, today included.", ge=1, le=120)
    ] = 28
    free_slots_weight: Annotated[
        Weight, _setting("Offer weight: free slots", "Score for each slot still free there.")
    ] = 0.0
    waiting_weight: Annotated[
        Weight, _setting("Offer weight: waiting", "Score lost for each day of waiting.")
    ] = 1.0
    flexibility: Annotated[
        float,
        _setting(
            "Flexibility", "Tolerance on the expected numbers, in published mode.", ge=0, le=1
        ),
    ] = 0.25
    objective: Annotated[
        tuple[Literal["total", "peak", "overtime"], ...],
        _setting("Objective", "What to minimise: any of total, peak and overtime.", min_length=1),
    ] = ("total", "overtime")
    peak_weight: Annotated[Weight, _setting("Peak weight", "Weight of the largest deviation.")] = (
        1.0
    )
    overtime_weights: Annotated[
        tuple[Weight, ...],
        _setting("Overtime weights", "Cost of a minute over, for each period.", min_length=1),
    ] = (0.08, 0.06, 0.03)
    overtime_cap: Annotated[
        Annotated[float, Meta(ge=0, le=10)] | Literal["none"],
        _setting("Overtime cap", 'Most overtime as a share of a day\'s minutes, or "none".'),
    ] = 0.05
    walk_in_shares: Annotated[
        tuple[Annotated[float, Meta(ge=0, le=1)], ...],
        _setting("Walk-in shares", "Share of a day's walk-ins in each period; they add up to 1."),
    ] = (0.4, 0.3, 0.3)
    time_limit_seconds: Annotated[
        float, _setting("Time limit", "Then the best plan so far is used.", gt=0, le=3600)
    ] = 15.0
    scenario_source: Annotated[
        Literal["poisson", "normal", "history"],
        _setting("Scenarios from", "Where possible walk-ins come from, unless a typical day."),
    ] = "poisson"
    scenarios: Annotated[
        int, _setting("Scenarios", "How many possible futures a plan is fitted to.", ge=1, le=2000)
    ] = 100
    alpha: Annotated[
        float, _setting("Bad days: alpha", "0.9 guards against the worst tenth.", ge=0, lt=1)
    ] = 0.9
    theta: Annotated[
        Weight, _setting("Bad days: theta", "Weight of the bad days beside the average.")
    ] = 1.0
    seed: Annotated[int, _setting("Seed", "The same seed draws the same scenarios.", ge=0)] = 1


class Settings(Section, frozen=True):
    centre: Centre = field(default_factory=Centre)
    opening: Opening = field(default_factory=Opening)
    supply: Supply = field(default_factory=Supply)
    medical: Medical = field(default_factory=Medical)
    backups: Backups = field(default_factory=Backups)
    advanced: Advanced = field(default_factory=Advanced)
