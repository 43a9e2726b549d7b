"""Known readings in random report layouts, with random wording, clutter and corrected columns."""

import random

from devices.errors import InvalidError
from tests.devices.uploads.readers.support import device, found, radio

CHANNELS = {1: 2412, 6: 2437, 11: 2462}
MODES = ("802.11b", "802.11g", "802.11n HT20")
POWERS = ("Output power (dBm)", "Avg. power [dBm]", "Conducted power (dBm)", "Measured (dBm)", "Meter reading (dBm)")
FACTORS = ("Duty factor (dB)", "Cable loss (dB)", "D.F. (dB)", "Correction (dB)", "Adder", "Path offset")
CORRECTED = (
    *("Corrected power (dBm)", "Power w/ factor (dBm)", "Result (dBm)", "Final level", "Power (dBm)"),
    *("Reported figure (dBm)", "Net (dBm)", "Power after compensation (dBm)"),
)
CLUTTER = {
    "Limit (dBm)": lambda dbm: 30,
    "Margin (dB)": lambda dbm: round(30 - dbm, 2),
    "Power setting": lambda dbm: round(dbm) + 2,
    "Target (dBm)": lambda dbm: round(dbm) - 1,
    "EVM (dB)": lambda dbm: -31.5,
    "PSD (dBm/MHz)": lambda dbm: round(dbm - 11, 2),
    "Antenna gain (dBi)": lambda dbm: 2,
    "Temp. (°C)": lambda dbm: 23.5,
    "Verdict": lambda dbm: "Pass",
}
CHAIN_NAMES = ("Ant {}", "Chain {}", "TX{}", "Antenna port {}")


class Report:
    """One random report. `truth` maps each mode, frequency and chain to its power in dBm."""

    def __init__(self, seed):
        self.random = pick = random.Random(seed)
        self.chains = pick.choice(["1", "12"])
        self.modes = pick.sample(MODES, pick.randint(1, 3))
        self.truth = {
            (mode, mhz, chain): round(pick.uniform(12, 24), 2)
            for mode in self.modes
            for mhz in CHANNELS.values()
            for chain in self.chains
        }
        self.power, self.corrected = pick.choice(POWERS), pick.choice(CORRECTED)
        self.factor, self.factor_db = pick.choice([*FACTORS, "", "", ""]), round(pick.uniform(0.3, 3), 2)
        self.clutter = pick.sample(sorted(CLUTTER), pick.randint(0, 4))
        self.chain_name = pick.choice(CHAIN_NAMES).format

    def text(self):
        layout = self.random.choice([self.chains_in_rows, self.chains_in_titles, self.chains_in_columns, self.across])
        separator = self.random.choice(",\t;")
        return "\n".join(separator.join(map(str, row)) for row in layout())

    def headings(self):
        return [self.power, self.factor, self.corrected] if self.factor else [self.power]

    def cells(self, dbm):
        return [round(dbm - self.factor_db, 2), self.factor_db, dbm] if self.factor else [dbm]

    def cluttered(self, dbm):
        return [*self.cells(dbm), *(CLUTTER[name](dbm) for name in self.clutter)]

    def chains_in_rows(self):
        yield ["Mode", "Frequency (MHz)", "Antenna", *self.headings(), *self.clutter]
        for (mode, mhz, chain), dbm in self.truth.items():
            yield [mode, mhz, self.chain_name(chain), *self.cluttered(dbm)]

    def chains_in_titles(self):
        for mode in self.modes:
            for chain in self.chains:
                yield [f"{mode} output power - {self.chain_name(chain)}"]
                yield ["Channel", "Freq. (MHz)", *self.headings(), *self.clutter]
                for number, mhz in CHANNELS.items():
                    yield [number, mhz, *self.cluttered(self.truth[mode, mhz, chain])]
                yield self.random.choice([[], ["Note: the worst data rate is shown."]])

    def chains_in_columns(self):
        blanks = [""] * (len(self.headings()) - 1)
        yield ["Test mode", "Frequency (MHz)", *(c for chain in self.chains for c in (self.chain_name(chain), *blanks))]
        yield ["", "", *self.headings() * len(self.chains)]
        for mode in self.modes:
            for number, mhz in CHANNELS.items():
                cells = [cell for chain in self.chains for cell in self.cells(self.truth[mode, mhz, chain])]
                yield [mode if number == 1 else "", mhz, *cells]

    def across(self):
        for mode in self.modes:
            for chain in self.chains:
                yield [f"{mode} {self.chain_name(chain)}"]
                yield ["Frequency (MHz)", *CHANNELS.values()]
                columns = [self.cells(self.truth[mode, mhz, chain]) for mhz in CHANNELS.values()]
                yield from zip(self.headings(), *columns, strict=True)


def test_each_report_is_read_exactly_or_refused_and_most_are_read():
    seeds, read_count = range(300), 0
    for seed in seeds:
        report = Report(seed)
        text = report.text()
        try:
            readings = found(text, device(radio(chains=report.chains)))
        except InvalidError:
            continue
        assert {(mode, mhz, chain): dbm for mode, mhz, chain, dbm in readings} == report.truth, f"{seed}:\n{text}"
        read_count += 1
    assert read_count > 0.85 * len(seeds)
