"""The method section, which prints only the formulas that this device's figures use."""

from collections.abc import Iterator

from calculations.rf.display import plain
from calculations.rf.rules import RULE_SETS
from calculations.rf.units import DIPOLE_GAIN_DBI, FIELD_TO_EIRP_DB
from compliance.exhibits.content import Block, Equation, Heading, Paragraph
from compliance.exhibits.notation import brackets, fraction, index, power, root, row
from compliance.exhibits.sections.gain import Way, way_of
from compliance.exhibits.subject import Subject

_G_K, _P_K, _SMALL_G_K = index("G", "k"), index("P", "k"), index("g", "k")
_FLOOR = index("EIRP", "burst")
_WHICH_FLOOR = ", by the first formula for one correlated stream and otherwise by the second"

_DIRECTIONAL: dict[Way, tuple[str, Equation]] = {
    "highest_gain": (
        "With cyclic delay diversity on up to four chains there is no array gain:",
        Equation(row("G = max", _G_K)),
    ),
    "uncorrelated": (
        "With uncorrelated signals:",
        Equation(row("G = 10 log", fraction(row("∑", power("10", row(_G_K, "/ 10"))), "N"))),
    ),
    "correlated": (
        "With correlated signals in one spatial stream:",
        Equation(row("G = 10 log", fraction(power(brackets("∑", power("10", row(_G_K, "/ 20"))), "2"), "N"))),
    ),
    "streams": (
        "With correlated signals in several spatial streams:",
        Equation(row("G = max", _G_K, "+ 10 log", fraction("N", index("N", "SS")))),
    ),
}


def section(subject: Subject) -> Iterator[Block]:
    if not subject.all_cases:
        return
    yield Heading("Method")
    if all(case.row.assessment is not None and case.row.eirp_mw is None for case in subject.all_cases):
        yield Paragraph(
            "Exposure is taken from the measured electric and magnetic fields, with no calculation from power or "
            "gain. Each field gives the ratio (value / limit)², and the highest counts."
        )
        yield from _sums(subject)
        return
    yield from _power(subject)
    yield from _gain(subject)
    yield from _eirp(subject)
    yield from _exposure(subject)
    yield from _sums(subject)
    if any(case.row.to_mhz for case in subject.all_cases):
        yield Paragraph(
            "A range of frequencies is evaluated at its edges and wherever a limit, threshold or gain changes within "
            "it. Each rule set reports it at the frequency where it is worst."
        )
    rows = (
        "Every channel is listed." if subject.options.every_row else "The tables list the worst of each mode and band."
    )
    yield Paragraph(
        f"Every mode and channel is evaluated with every antenna set. {rows} Logarithms are to base 10. Nothing is "
        "rounded until it is printed, so a check from the printed figures can differ in the last digits."
    )


def _power(subject: Subject) -> Iterator[Block]:
    cases = subject.all_cases
    text = "The power of a chain is its highest reading over all samples, during a burst."
    if any(case.figures.tune_up_dbm is not None for case in cases):
        text += " The power evaluated, P, is the higher of the measured power and the tune-up power plus its tolerance."
    if any(way_of(case) == "one_chain" for case in cases):
        text += " Where one chain transmits at a time, each is evaluated alone and the worst is reported."
    if any(way_of(case) in _DIRECTIONAL for case in cases):
        yield Paragraph(
            f"{text} Chains that transmit together are added in milliwatts (KDB 662911):", keep_with_next=True
        )
        yield Equation(row(index("P", "total"), "= 10 log ∑", power("10", row(_P_K, "/ 10"))))
    else:
        yield Paragraph(text)


def _gain(subject: Subject) -> Iterator[Block]:
    ways = {way_of(case) for case in subject.all_cases}
    used = [pair for way, pair in _DIRECTIONAL.items() if way in ways]
    text = "An antenna's gain is the highest stated for the frequency, less its cable loss."
    if not used:
        yield Paragraph(text)
    for position, (lead, equation) in enumerate(used):
        opening = f"{text} The gains of N chains give the directional gain G in dBi (KDB 662911). "
        yield Paragraph(lead if position else opening + lead, keep_with_next=True)
        yield equation


def _eirp(subject: Subject) -> Iterator[Block]:
    cases = subject.all_cases
    yield Paragraph(
        "The time-averaged EIRP follows from P in mW, the numeric gain g and the source's duty cycle D:",
        keep_with_next=True,
    )
    yield Equation(row("EIRP = P · g · D , g =", power("10", "G / 10")))
    floor_ways = {way_of(case) for case in cases if case.figures.decided_by == "floor"}
    has_correlated, has_other = "correlated" in floor_ways, bool(floor_ways - {"correlated"})
    if floor_ways:
        yield Paragraph(
            "Directional gain assumes equal power on all chains. Where they differ, P·g is not taken below what the "
            f"chains' own powers and numeric gains give{_WHICH_FLOOR if has_correlated and has_other else ''}:",
            keep_with_next=True,
        )
    if has_correlated:
        yield Equation(row(_FLOOR, "≥", power(brackets("∑", root(_P_K, "·", _SMALL_G_K)), "2")))
    if has_other:
        yield Equation(row(_FLOOR, "≥ ∑", _P_K, "·", _SMALL_G_K))
    if any(case.figures.radiated_eirp_mw for case in cases):
        yield Paragraph(
            "A radiated reading includes the antenna's gain, and takes the place of P·g where it is higher. A field "
            "strength E in dBµV/m, measured at d metres, gives the EIRP in dBm:",
            keep_with_next=True,
        )
        yield Equation(row(_FLOOR, f"= E + 20 log d − {FIELD_TO_EIRP_DB}"))


def _exposure(subject: Subject) -> Iterator[Block]:
    if subject.portable:
        yield Paragraph(
            "The far-field formula does not apply to a portable device. A source is exempt when it meets one of the "
            "rule set's tests, and otherwise needs an assessment such as a SAR measurement. Its ratio is the tested "
            f"quantity over the threshold, or the assessed value over its limit. ERP is EIRP less {DIPOLE_GAIN_DBI} dB."
        )
    else:
        in_watts = any(RULE_SETS[result.rule].unit == "W/m²" for result in subject.results)
        factor = subject.device.reflection_factor
        reflection = "no ground reflection" if factor == 1 else f"a factor F = {plain(factor)} for reflection"
        yield Paragraph(
            "The power density S in mW/cm² at a distance R in cm is that of a point source in the far field, with "
            f"{reflection} (OET Bulletin 65).{' 1 mW/cm² is 10 W/m².' if in_watts else ''} It is compared with "
            "the limit at the channel's own frequency:",
            keep_with_next=True,
        )
        density = fraction("EIRP" if factor == 1 else "F · EIRP", row("4 π", power("R", "2")))
        yield Equation(row("S =", density, ", ratio =", fraction("S", index("S", "limit"))))


def _sums(subject: Subject) -> Iterator[Block]:
    if any(result.groups for result in subject.results):
        yield Paragraph(
            "For radios that transmit together, each brings its highest ratio over all its modes, channels and "
            "antenna sets, times the number n of such radios:",
            keep_with_next=True,
        )
        yield Equation(row("∑", index("n", "i"), "·", index("ratio", "i"), "≤ 1"))
