"""The choices and physical ranges of a device document. The parser and the database both enforce these."""

from typing import Literal, NamedTuple

Category = Literal["portable", "mobile", "fixed"]
Exposure = Literal["general", "occupational"]
BodyPart = Literal["head_body", "limb", "implant"]
GainSource = Literal["declared", "measured", "assumed"]
Combining = Literal["one_chain", "highest_gain", "uncorrelated", "correlated"]
Quantity = Literal["sar_1g", "sar_10g", "power_density", "e_field", "h_field", "power"]
ReadingKind = Literal["conducted", "eirp", "field"]
RuleId = Literal[
    "fcc-2021",
    "fcc-pre-2021",
    "ised-rss102-2",
    "ised-rss102-5",
    "ised-rss102-6",
    "eu-1999-519",
    "icnirp-2020",
    "au-rps-s1",
    "jp-mic",
]

# The words for each choice that is not already a plain word.
CHOICE_WORDS = {
    "head_body": "head and body",
    "one_chain": "one at a time",
    "highest_gain": "highest gain",
    "sar_1g": "SAR over 1 g",
    "sar_10g": "SAR over 10 g",
    "power_density": "power density",
    "e_field": "E field",
    "h_field": "H field",
    "power": "cited power threshold",
}

# The quantities whose assessments need state no power or gain.
FIELDS: frozenset[Quantity] = frozenset({"e_field", "h_field"})

# 47 CFR 2.926: a grantee code of three characters from a letter, or five from 2-9, then the product code.
FCC_ID_PATTERN = r"^([A-Z][A-Z0-9]{2}|[2-9][A-Z0-9]{4})[A-Z0-9-]{1,14}$"

# 47 CFR 2.1091: a device used closer than this is portable.
MOBILE_DISTANCE_CM = 20

# KDB 662911 lets cyclic delay diversity go without array gain up to this many chains.
MAX_HIGHEST_GAIN_CHAINS = 4

MAX_NAME = 200
MAX_LABEL = 40
MAX_NOTE = 2000
MAX_CHAINS = 256


class Range(NamedTuple):
    """The values that a quantity can physically take, including both ends."""

    low: float
    high: float
    unit: str = ""

    def __contains__(self, value: object) -> bool:
        return isinstance(value, int | float) and self.low <= value <= self.high

    def __str__(self) -> str:
        return f"from {self.low:,.10g} to {self.high:,.10g} {self.unit}".rstrip()


FREQUENCY_MHZ = Range(0.001, 1_000_000, "MHz")
POWER_DBM = Range(-150, 100, "dBm")
EIRP_DBM = Range(-150, 150, "dBm")
FIELD_DBUV_M = Range(-50, 250, "dBµV/m")
FIELD_DISTANCE_M = Range(0.001, 10_000, "m")
GAIN_DBI = Range(-100, 80, "dBi")
CABLE_LOSS_DB = Range(0, 100, "dB")
TOLERANCE_DB = Range(0, 30, "dB")
DISTANCE_CM = Range(0, 10_000_000, "cm")
REFLECTION_FACTOR = Range(1, 4)
DUTY_CYCLE = Range(1e-9, 1)
STREAMS = Range(1, MAX_CHAINS)
COUNT = Range(1, 1000)
ASSESSED_VALUE = Range(0, 1e9)
ASSESSED_LIMIT = Range(1e-9, 1e9)
