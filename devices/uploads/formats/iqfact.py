"""LitePoint IQfact and IQfact+ logs: numbered blocks, each with its inputs, a Test Time line and its results."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from devices.documents.values import quoted
from devices.uploads.cells import numbers
from devices.uploads.cells.delimited import lines_of
from devices.uploads.collector import Collector
from devices.uploads.formats.source import Source
from devices.uploads.results import Column

_STAMP = r"[ \t]*(?:\[?(?:\d{1,4}[-/.]\d\d?[-/.]\d{1,4}[ T_])?\d\d?:\d\d:\d\d(?:[.,:]\d+)?(?: ?[AP]M)?\]?[ \t:>|-]*)?"
_PREFIX = re.compile(_STAMP, re.I)
_SIGNATURE = re.compile(r"\d\.\s?(?:TX_VERIFY|GLOBAL_SETTINGS|CONNECT_IQ_TESTER|INSERT_DUT)", re.I)
_TITLE = re.compile(r"\d+\. ?([A-Z][A-Z0-9]+_.*|[A-Z]{3,}(?: .*)?)", re.I)
_TEST_TITLE = re.compile(r"\d+\. ?[RT]X_VERIFY", re.I)
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_SUMMARY_ENTRY = re.compile(r":\s*[\d.,]+ ?s\b", re.I)
_ENTRY = re.compile(r"([A-Z]\w*)\s*:\s*(.*)", re.I)
_ONE_CHAIN_RESULTS = ("POWER_DBM_RMS_AVG_S1", "POWER_RMS_AVG_VSA1", "POWER_DBM_RMS_AVG_VSA1", "POWER_AVG_DBM")
_STANDARDS = (
    (r"EHT|11BE", "802.11be EHT"),
    (r"(?<![A-Z])HE(?![A-Z])|11AX", "802.11ax HE"),
    (r"VHT|11AC", "802.11ac VHT"),
    (r"(?<![A-Z])(?<!NON_)(?<!NON-)HT|11N|MIXED|GREENFIELD", "802.11n HT"),
)


@dataclass(slots=True)
class _Block:
    """One numbered block of a log. `results` maps each name to its text and line number."""

    title: str
    line: int
    inputs: dict[str, str] = field(default_factory=dict)
    results: dict[str, tuple[str, int]] = field(default_factory=dict)
    has_run: bool = False
    is_skipped: bool = False
    is_broken: bool = False
    is_cut_off: bool = False


def recognises(source: Source) -> bool:
    """Whether the text has IQfact's block titles and the lines that go with them."""
    head = "" if source.workbook else source.text[: 2**20]
    return bool(_SIGNATURE.search(head) and re.search(r"(?im)test\s+time\s*[=:]|_{5}|\[skipped", head))


def read(source: Source, into: Collector) -> str:
    """Read the power in each TX_VERIFY block, with the latest serial numbers of the sample and the tester."""
    tester = sample = ""
    for block in _blocks(source.text):
        values = block.inputs | {name: text for name, (text, _) in block.results.items()}
        tester = values.get("IQTESTER_SERIAL_NUM_01") or tester
        if block.title.startswith("INSERT_DUT"):
            sample = ""
        sample = values.get("DUT_SERIAL_NUMBER") or values.get("SERIAL_NUMBER") or sample
        if block.title.startswith("TX_VERIFY"):
            try:
                _read_block(block, sample, into.options.instrument or tester, into)
            except ValueError as error:
                into.report.refuse(error, block.line)
    return "iqfact"


def _blocks(text: str) -> Iterator[_Block]:
    """Split a log into its blocks."""
    block = _Block("", 0)
    for line, raw in enumerate(lines_of(text), 1):
        content = " ".join(_COLOUR.sub("", raw[:500]).split())
        # Whatever stands before a test's title, the title must not be missed: its results would join the block above.
        if (test_title := _TEST_TITLE.search(content)) and test_title.start():
            content = content[test_title.start() :]
        elif timestamp := _PREFIX.match(content):
            content = content[timestamp.end() :]
        upper = content.upper()
        if title := _TITLE.fullmatch(upper):
            yield block
            # The closing summary repeats each title, with the time that it took.
            name = "" if _SUMMARY_ENTRY.search(content) else title[1].rstrip("_ ")
            block = _Block(name, line, is_skipped="[SKIPPED]" in upper)
        elif upper.startswith("TEST TIME"):
            block.has_run = True
        elif upper.startswith(("[SKIPPED]", "SKIPPED")):
            block.is_skipped = True
        elif entry := _ENTRY.fullmatch(content):
            key = entry[1].upper()
            if not block.has_run:
                block.inputs[key] = entry[2]
            elif key in block.results and _is_power(key):
                block.is_broken = True
            else:
                block.results[key] = entry[2], line
    block.is_cut_off = not text.endswith("\n")
    yield block


def _is_power(name: str) -> bool:
    return name.startswith("POWER")


def _read_block(block: _Block, sample: str, instrument: str, into: Collector) -> None:
    report = into.report
    if block.is_skipped:
        report.warn("One or more TX_VERIFY blocks were skipped by the tester.", block.line)
        return
    if not block.has_run:
        raise ValueError("This block has no Test Time line, so the log is cut short or damaged. Send the whole log.")
    if block.is_broken:
        raise ValueError("This block gives a power twice, so the title of the next is damaged. Send the whole log.")
    if not any(map(_is_power, block.results)):
        report.warn(f"The block {quoted(block.title)} has no power result.", block.line)
        return
    frequency_mhz = _frequency_mhz(block)
    radio = into.names.radio("")
    mode_name = into.options.mode or _mode_name(block, frequency_mhz)
    mode = into.names.mode(radio, into.names.known_mode(radio, mode_name) or mode_name)
    for chain, name in _results_by_chain(block).items():
        text, line = block.results[name]
        try:
            figure = " ".join(text.partition("(")[0].split())
            if "(" not in text and not figure.lower().endswith("dbm") and block.is_cut_off:
                raise ValueError("The log is cut short in the middle of this result. Send the whole log.")
            value = numbers.power_dbm(figure)
            into.add(into.series(radio, mode, chain, line), frequency_mhz, value, line, sample, instrument)
        except ValueError as error:
            report.refuse(error, line)
        report.column(Column(name, "power_dbm", unit="dBm", line=line))
    if "TX_POWER_DBM" in block.inputs:
        report.column(Column("TX_POWER_DBM", None, note="a target or setting, not a measurement", line=block.line))


def _frequency_mhz(block: _Block) -> float:
    for name in ("CH_FREQ_MHZ", "FREQ_MHZ", "BSS_FREQ_MHZ_PRIMARY"):
        if name in block.inputs:
            value, unit = numbers.quantity(block.inputs[name], "point")
            if value:
                return numbers.to_mhz(value, unit or "mhz")
    in_title = re.findall(r"(?<!\S)(\d{4}(?:\.\d+)?)(?: ?MHZ)?(?!\S)", block.title)
    if len(in_title) != 1:
        raise ValueError("This block has no CH_FREQ_MHZ, and no single frequency in its title. Send the whole log.")
    return float(in_title[0])


def _results_by_chain(block: _Block) -> dict[str, str]:
    """Return the name of the result that holds each transmitting chain's power."""
    chains = [str(n) for n in range(1, 9) if re.fullmatch(r"1(?:[.,]0*)?", block.inputs.get(f"TX{n}", ""))]
    chains = chains or list(dict.fromkeys(re.findall(r"(?<![A-Z])(?:ANT|TX)(\d)(?!\d)", block.title)))
    if not chains:
        raise ValueError("This block does not say which chain transmits: none of TX1 to TX4 is 1. Check the log.")
    if len(chains) == 1:
        for name in (*_ONE_CHAIN_RESULTS, f"POWER_RMS_AVG_VSA{chains[0]}", f"POWER_DBM_RMS_AVG_VSA{chains[0]}"):
            if name in block.results:
                return {chains[0]: name}
        raise ValueError(f"This block has no {_ONE_CHAIN_RESULTS[0]} or {_ONE_CHAIN_RESULTS[1]}. Check the log.")
    # S1 is a stream, which several chains share. Only an analyser's own result belongs to one chain.
    names = {}
    for n in range(1, 9):
        chain = block.inputs.get(f"VSA{n}_CONNECTION", f"TX{n}").upper().removeprefix("TX")
        for name in (f"POWER_DBM_RMS_AVG_VSA{n}", f"POWER_RMS_AVG_VSA{n}"):
            if chain in chains and name in block.results:
                names[chain] = name
    if len(names) < len(chains):
        raise ValueError(
            f"Chains {', '.join(chains)} transmit together here, and the block has no average power for each "
            "one's analyser (POWER_DBM_RMS_AVG_VSA1, ...). Log those, or test one chain a block."
        )
    return names


def _mode_name(block: _Block, frequency_mhz: float) -> str:
    """Return the block's Wi-Fi mode, such as `802.11ac VHT80`, or an empty text if it does not say."""
    names = ("PACKET_FORMAT", "DATA_RATE", "CH_BANDWIDTH", "BSS_BANDWIDTH", "BANDWIDTH")
    text = " ".join(block.inputs.get(name, "") for name in names).upper() + " " + block.title
    width = re.search(r"(?:BW|HT|HE)[-_]?(20|40|80|160|320)(?!\d)", text)
    if re.search(r"DSSS|CCK", text):
        return "802.11b"
    if re.search(r"NON[-_]HT|OFDM-\d", text):
        return "802.11g" if frequency_mhz < 3000 else "802.11a"
    return next((name + width[1] for pattern, name in _STANDARDS if width and re.search(pattern, text)), "")
