"""The figures between a channel's readings and its row, for those who print or check them."""

from dataclasses import dataclass

from calculations.rf.emission import Block, DecidedBy, Emission
from calculations.rf.gain import antenna_gain_dbi
from calculations.rf.units import to_db
from devices.documents.schema import DeviceDocument


@dataclass(slots=True)
class ChainFigures:
    """One chain: its highest conducted and radiated readings, and its antenna's gain less cable loss."""

    chain: str
    power_dbm: float | None
    eirp_dbm: float | None
    antenna: str | None
    gain_dbi: float | None


@dataclass(slots=True)
class RowFigures:
    """How a row's EIRP arises. `chains` lists all the mode's; for `one_chain`, the rest is about `chain` alone.

    `tune_up_dbm` includes the tolerance. The three candidates for EIRP are during a burst, and `decided_by` names the
    highest. `conducted_mw` is the time-averaged power that exemptions and assessments compare.
    """

    path: str
    label: str
    chain: str | None
    chains: list[ChainFigures]
    chain_sum_dbm: float | None
    stated_total_dbm: float | None
    stated_eirp_dbm: float | None
    measured_dbm: float | None
    tune_up_dbm: float | None
    power_dbm: float | None
    gain_dbi: float | None
    table_eirp_mw: float | None
    floor_eirp_mw: float | None
    radiated_eirp_mw: float | None
    decided_by: DecidedBy
    burst_eirp_dbm: float | None
    eirp_mw: float | None
    conducted_mw: float | None
    conducted_estimated: bool
    complete: bool


def figures_of(device: DeviceDocument, block: Block, emission: Emission) -> RowFigures:
    """Gather the figures that the engine worked out on the way to one emission."""
    power, source, antenna_set = emission.power, block.source, block.antenna_set
    radiated = (power.radiated or {}).get(antenna_set.name if antenna_set else "", {})
    names = dict(zip(source.radio.chains, antenna_set.antennas if antenna_set else [], strict=False))
    antennas = {antenna.name: antenna for antenna in device.antennas}
    chains = []
    for chain in source.chains:
        antenna = antennas.get(names.get(chain, ""))
        gain_dbi = antenna_gain_dbi(antenna, power.frequency_mhz) if antenna else None
        chains.append(ChainFigures(chain, power.conducted.get(chain), radiated.get(chain), names.get(chain), gain_dbi))
    return RowFigures(
        path=f"{source.scopes['mode']}.channels[{power.index}]",
        label=power.channel.label,
        chain=power.chain,
        chains=chains,
        chain_sum_dbm=power.sum_dbm,
        stated_total_dbm=power.conducted.get(None),
        stated_eirp_dbm=radiated.get(None),
        measured_dbm=power.measured_dbm,
        tune_up_dbm=power.tune_up_dbm,
        power_dbm=power.power_dbm,
        gain_dbi=emission.array.gain_dbi if emission.array else None,
        table_eirp_mw=emission.table_mw or None,
        floor_eirp_mw=emission.floor_mw or None,
        radiated_eirp_mw=emission.radiated_mw or None,
        decided_by=emission.decided_by,
        burst_eirp_dbm=to_db(emission.eirp_mw / source.mode.duty_cycle) if emission.eirp_mw else None,
        eirp_mw=emission.eirp_mw or None,
        conducted_mw=emission.conducted_mw or None,
        conducted_estimated=emission.estimated,
        complete=emission.complete,
    )
