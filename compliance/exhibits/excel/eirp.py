"""The Chains and EIRP sheets: the arithmetic of `rf.power`, `rf.gain` and `rf.emission`, as formulas."""

from calculations.rf.emission import COILS_BELOW_MHZ, Block, Emission
from calculations.rf.engine import Prepared
from calculations.rf.explanation.figures import RowFigures, figures_of
from calculations.rf.formulas import NONE
from calculations.rf.power import TOTAL_TOLERANCE_DB
from calculations.rf.units import from_db
from compliance.exhibits.excel.inputs import BAND, COMBINING_LABELS, Inputs, band_of
from compliance.exhibits.excel.sheets import Book, Cell, Columns, Formula, Rows, Sheet, highest, linear
from devices.documents.vocabulary import Combining

ROW: Columns = {
    "radio": ("Radio", "name"),
    "set": ("Antenna set", "name"),
    "mode": ("Mode", "name"),
    "frequency": ("Frequency (MHz)", "plain"),
    "chain": ("Chain", "plain"),
}
_CHAINS: Columns = {
    "antenna": ("Antenna", "name"),
    "dbm": ("Highest reading (dBm)", "decibels"),
    "mw": ("Power (mW)", "figure"),
    "dbi": ("Gain (dBi)", "decibels"),
    "gain": ("Gain (numeric)", "figure"),
    "radiated": ("Radiated reading (mW)", "figure"),
    "port": ("Power × gain (mW)", "figure"),
    "known": ("Radiated, else power × gain (mW)", "figure"),
}
_EIRP: Columns = {
    "sum": ("Sum of chains (dBm)", "decibels"),
    "total": ("Measured total (dBm)", "decibels"),
    "tune_up": ("Tune-up + tolerance (dBm)", "decibels"),
    "dbm": ("Power evaluated (dBm)", "decibels"),
    "mw": ("Power evaluated (mW)", "figure"),
    "dbi": ("Directional gain (dBi)", "decibels"),
    "gain": ("Gain (numeric)", "figure"),
    "table": ("Power × gain (mW)", "figure"),
    "floor": ("Chain by chain (mW)", "figure"),
    "radiated_total": ("Radiated total (mW)", "figure"),
    "radiated": ("Radiated (mW)", "figure"),
    "duty": ("Duty cycle", "plain"),
    "eirp": ("EIRP, time-averaged (mW)", "figure"),
    "conducted": ("Power, time-averaged (mW)", "figure"),
    "all_chains": ("Power covers all chains", "flag"),
    "complete": ("Complete", "flag"),
    "coil": ("Coil reading: exempts nothing", "flag"),
}
_ONLY_RADIATED = ("radiated", "radiated_total", "known", "coil")

Sources = dict[Block, list[Rows]]


def row_columns(inputs: Inputs) -> Columns:
    """Return the columns that say which row this is."""
    return {**ROW, **(BAND if inputs.bands else {})}


def where(block: Block, emission: Emission) -> dict[str, Cell]:
    """Return the cells that say which row this is."""
    return {
        "radio": block.source.radio.name,
        "set": block.antenna_set.name if block.antenna_set else None,
        "mode": block.source.mode.name,
        "frequency": emission.power.frequency_mhz,
        "chain": emission.power.chain,
        "band": band_of(emission.power.channel),
    }


def write_eirp(book: Book, prepared: Prepared, inputs: Inputs) -> Sources:
    """Write both sheets, and return the EIRP sheet's row for each emission of each block."""

    def sheet(name: str, about: str, columns: Columns) -> Sheet:
        needed = {key: column for key, column in columns.items() if inputs.radiated or key not in _ONLY_RADIATED}
        return Sheet(book, name, about, {**row_columns(inputs), **needed})

    chains = sheet("Chains", "Each chain's highest reading, and its antenna's gain after cable loss.", _CHAINS)
    about = "The highest candidate for EIRP counts, times the duty cycle. Chains used one at a time have a row each."
    about += " A band has a row for each frequency at which it could be worst." if inputs.bands else ""
    eirp = sheet("EIRP", about, _EIRP)
    sources: Sources = {block: [] for block in prepared.blocks}
    for block, rows in sources.items():
        for emission in block.emissions:
            row = _Row(inputs, block, emission, figures_of(prepared.device, block, emission))
            own = row.write_chains(chains)
            rows.append(eirp.add(**where(block, emission), **row.power(own), **row.eirp(own)))
    return sources


def _mw(level_db: float | None) -> float:
    return 0.0 if level_db is None else from_db(level_db)


class _Row:
    """The formulas of one emission, over the cells that hold its inputs."""

    def __init__(self, inputs: Inputs, block: Block, emission: Emission, figures: RowFigures) -> None:
        self.inputs, self.block, self.emission, self.figures = inputs, block, emission, figures
        self.mode, self.channel = inputs.parts[id(block.source.mode)], inputs.parts[id(emission.power.channel)]
        self.readings = inputs.readings[id(emission.power.channel)]
        self.through = block.antenna_set.name if block.antenna_set else ""

    def conducted(self, chain: str | None) -> str:
        rows = self.readings.get((None, chain))
        return highest(rows["conducted"]) if rows else NONE

    def radiated_mw(self, chain: str | None) -> str:
        rows = self.readings.get((self.through, chain))
        return f"IF(COUNT({rows['eirp']}),10^(MAX({rows['eirp']})/10),0)" if rows else "0"

    def write_chains(self, sheet: Sheet) -> Rows:
        """Write a row for each chain. A radio with no chains yet gets a blank one, for the formulas to refer to."""
        before = sheet.last
        for each in self.figures.chains:
            if each.chain not in self.emission.power.chains:
                continue
            gain = NONE
            if ranges := self.inputs.antennas.get(each.antenna or ""):
                holds = f'{ranges["low"]},"<="&[frequency],{ranges["high"]},">="&[frequency]'
                stated = f'COUNTIFS({holds},{ranges["net"]},">-1000")'
                gain = f"IF({stated},_xlfn.MAXIFS({ranges['net']},{holds}),{NONE})"
            port_mw = _mw(each.power_dbm) * _mw(each.gain_dbi)
            sheet.add(
                **where(self.block, self.emission) | {"chain": each.chain},
                antenna=each.antenna,
                dbm=Formula(self.conducted(each.chain), each.power_dbm),
                mw=Formula(linear("[dbm]"), _mw(each.power_dbm)),
                dbi=Formula(gain, each.gain_dbi),
                gain=Formula(linear("[dbi]"), _mw(each.gain_dbi)),
                port=Formula("[mw]*[gain]", port_mw),
                radiated=Formula(self.radiated_mw(each.chain), _mw(each.eirp_dbm)),
                known=Formula("IF([radiated]>0,[radiated],[port])", _mw(each.eirp_dbm) or port_mw),
            )
        return sheet.since(before) or sheet.add(**where(self.block, self.emission))

    def power(self, chains: Rows) -> dict[str, Formula]:
        power, mode, channel = self.emission.power, self.mode, self.channel
        target, tolerance = (f"IF(ISNUMBER({channel[k]}),{channel[k]},{mode[k]})" for k in ("tune_up", "tolerance"))
        tune_up = f"IF(COUNT({channel['tune_up']},{mode['tune_up']}),{target}+{tolerance},{NONE})"
        excess = "MAX([sum]:[tune_up])-MAX([total],[tune_up])"
        covered = f"IF(COUNT([total],[tune_up]),{excess}<={TOTAL_TOLERANCE_DB:.9f},FALSE)"
        return {
            "sum": Formula(f"IF(COUNT({chains['dbm']}),10*LOG10(SUM({chains['mw']})),{NONE})", power.sum_dbm),
            "total": Formula(self.conducted(None), self.figures.stated_total_dbm),
            "tune_up": Formula(tune_up, power.tune_up_dbm),
            "dbm": Formula(highest("[sum]:[tune_up]"), power.power_dbm),
            "mw": Formula(linear("[dbm]"), power.power_mw),
            "all_chains": Formula(f"OR(COUNT({chains['dbm']})={len(power.chains)},{covered})", power.complete),
        }

    def eirp(self, chains: Rows) -> dict[str, Formula]:
        emission, array = self.emission, self.emission.array
        floor = f"IF(ISNUMBER([dbi]),{self._added(chains, 'port')},0)" if len(chains) > 1 else "0"
        cells = {
            "dbi": Formula(self._directional_gain(chains), array.gain_dbi if array else None),
            "gain": Formula(linear("[dbi]"), array.numeric_gain if array else 0),
            "table": Formula("[mw]*[gain]", emission.table_mw),
            "floor": Formula(floor, emission.floor_mw),
            "duty": Formula(self.mode["duty"], self.block.source.mode.duty_cycle),
            "eirp": Formula("MAX([table],[floor])*[duty]", emission.eirp_mw),
            "conducted": Formula("IF(ISNUMBER([dbi]),[mw]*[duty],0)", emission.conducted_mw),
            "complete": Formula("AND([eirp]>0,[all_chains])", emission.complete),
        }
        return cells | self._with_radiated(chains) if self.inputs.radiated else cells

    def _with_radiated(self, chains: Rows) -> dict[str, Formula]:
        emission, read, known = self.emission, f"SUM({chains['radiated']})", chains["known"]
        radiated = f"IF(ISNUMBER([dbi]),MAX([radiated_total],IF({read}>0,{self._added(chains, 'known')},0)),0)"
        estimate = "IF([all_chains],0,[radiated]/MIN([gain],1))"
        slack = f"10^({TOTAL_TOLERANCE_DB:.9f}/10)"
        covers = (
            f"MIN({known})>0",
            f"AND([all_chains],{read}<=MAX([table],[floor])*{slack})",
            f"AND([radiated_total]>0,SUM({known})<=[radiated_total]*{slack})",
        )
        coil = f"AND([radiated]>0,NOT([all_chains]),[frequency]<{COILS_BELOW_MHZ})"
        return {
            "coil": Formula(coil, emission.is_coil_reading),
            "radiated_total": Formula(self.radiated_mw(None), _mw(self.figures.stated_eirp_dbm)),
            "radiated": Formula(radiated, emission.radiated_mw),
            "eirp": Formula("MAX([table],[floor],[radiated])*[duty]", emission.eirp_mw),
            "conducted": Formula(f"IF(ISNUMBER([dbi]),([mw]+{estimate})*[duty],0)", emission.conducted_mw),
            "complete": Formula(f"AND([eirp]>0,OR({','.join(covers)}))", emission.complete),
        }

    def _directional_gain(self, chains: Rows) -> str:
        if not (self.emission.power.valid and self.emission.power.chains):
            return NONE
        count, gains, streams = len(chains), chains["dbi"], self.mode["streams"]
        if count == 1:
            return gains
        coherent = f"10*LOG10(SUMPRODUCT(SQRT({chains['gain']}))^2/{count})"
        correlated = f"IF({streams}=1,{coherent},MAX({gains})+10*LOG10({count}/{streams}))"
        rest = f"IF({self._combines('uncorrelated')},10*LOG10(SUM({chains['gain']})/{count}),{correlated})"
        return f"IF(COUNT({gains})<{count},{NONE},IF({self._combines('highest_gain')},MAX({gains}),{rest}))"

    def _combines(self, combining: Combining) -> str:
        return f'{self.mode["combining"]}="{COMBINING_LABELS[combining]}"'

    def _added(self, chains: Rows, key: str) -> str:
        """Return a formula that adds the chains: as fields if they are coherent, and otherwise as powers."""
        coherent = f"AND({self._combines('correlated')},{self.mode['streams']}=1)"
        return f"IF({coherent},SUMPRODUCT(SQRT({chains[key]}))^2,SUM({chains[key]}))"
