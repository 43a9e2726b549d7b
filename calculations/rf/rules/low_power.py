"""The low-power exclusion of a portable device, which the EU, Australia and Japan each have with their own levels."""

from calculations.rf.rules.exemptions import POWER_OR_EIRP_MW, ExemptionTest, Formulas, Threshold, Use, tabled_formula
from calculations.rf.rules.recalled import RecalledTable
from calculations.rf.rules.tables import ThresholdTable

_DESCRIPTION = (
    "For a portable device: the higher of time-averaged conducted power and EIRP is not above the level. Radios that "
    "transmit together sum their fractions of it."
)


def low_power_test(citation: str, *bands: tuple[float, float, str], recalled_id: str | None = None) -> ExemptionTest:
    """Return a market's test from its levels in mW. Give `recalled_id` if they were not read from the standard."""
    table = ThresholdTable("Level (mW)", bands)

    def threshold(frequency_mhz: float, use: Use) -> Threshold | None:
        found = table.at(frequency_mhz)
        return None if found is None else Threshold("low_power", POWER_OR_EIRP_MW, found[0])

    title = f"{citation}, low-power exclusion"
    return ExemptionTest(
        id="low_power",
        title="Low-power exclusion",
        citation=citation,
        checked="recalled" if recalled_id else "secondary",
        description=_DESCRIPTION,
        threshold=threshold,
        formulas=Formulas("mW", "MAX([conducted],[eirp])", tabled_formula),
        table=table,
        distant=False,
        adds_up=True,
        recalled=RecalledTable(recalled_id, title, _DESCRIPTION, table.columns, table.rows) if recalled_id else None,
    )
