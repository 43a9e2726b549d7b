"""The words of headings and titles. Teaching Farfield a new spelling means adding it here."""

import re
import unicodedata
from functools import lru_cache

from devices.uploads.cells.numbers import MHZ_PER, POWER_UNITS, normalised
from devices.uploads.chains import TOTAL_WORDS


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# Other spellings and languages, turned into the words below. Longer ones come first.
_PHRASES = {
    r"e\.? ?i\.? ?r\.? ?p\b\.?": "eirp",
    r"(?:e(?:quivalent|ffective) isotropic(?:ally)? radiated power|等效全向[辐輻]射功率|等価等方[輻放]射電力)": "eirp",
    r"e\.r\.p\b\.?|effective radiated power|有效[辐輻]射功率|実効[輻放]射電力": "erp",
    r"[辐輻放]射": "radiated",
    r"milli-?watts?(?![a-z])|毫瓦": "mw",
    r"(?<![a-z])watts?(?![a-z])|瓦特?": "w",
    r"\bcorr'?d\b|\b(?:compensated|adjusted)\b": "corrected",
    r"\bc\.f\b\.?|\bcorr\b\.?(?= ?(?:\(|factor|$))": "cf",
    r"\b[hv] ?/ ?[hv]\b": "pol",
    r"\bs\.g\b\.?": "sg",
    r"\bw/o\b": "without",
    r"\bw/(?= ?(?!c?m\b)[a-z]{2})(?!kg|[kmg]?hz|c?m ?[2*^])": "with",
    r"\bd bm\b": "dbm",
    r"\bm w\b(?!/)": "mw",
    r"\bcond\b\.?": "conducted",
    r"\bpower[ _]out\b": "output power",
    r"\btime[- _]?averaged?\b": "frame",
    r"\baveraged\b": "average",
    r"tune[-_ ]?up|turn[- ]?up": "tuneup",
    r"db ?\(?uv[/_ ]?m\)?": "dbuvm",
    r"(?<![a-z])(?:dbm|[mu]?w)(?: ?/ ?| per |_)[\d.]* ?(?:[kmg]?hz|c?m2)": "density",
    r"\bs/n\b|序列号|样品|seriennummer": "serial",
    r"(?:no\.?|number|#) of": "count",
    r"802\.11(?![a-z])": "",
    r"功率谱密度|功率密度|電力密度": "density",
    r"目标|目標|设置|设定|設定|额定|額定|定格|标称|公称|soll(?:wert)?|cible": "target",
    r"限值|限额|限制|上限|許容値|限度|規格|grenzwert|limite": "limit",
    r"峰值|ピーク|尖頭|spitze": "peak",
    r"实测|测量|測量|測定|実測|gemessene?|messwert|mesuree?": "measured",
    r"输出|輸出|出力|发射|發射|发送|送信|空中線|ausgangs": "output",
    r"结果|結果": "result",
    r"最大": "max",
    r"容差|公差|toleranz": "tolerance",
    r"中心": "centre",
    r"工作|動作": "operating",
    r"[值値]": "value",
    r"功率|電力|leistung|puissance|potencia|potenza|мощность": "power",
    r"平均|mittlere|moyenne": "average",
    r"传导|傳導": "conducted",
    r"频率|频点|頻率|周波数|frequenz|frequence|frecuencia|frequenza|частота": "frequency",
    r"信道|頻道|チャネル|チャンネル|kanal|canal|канал": "channel",
    r"模式|制式|モード|modus|betriebsart|\bmodo\b|режим": "mode",
    r"天线|天線|アンテナ|antenne\b|antena|\bkette\b": "antenna",
    r"总和|总|合计|合計|summe\b|gesamt|σ": "total",
    r"测试|測試": "test",
    r"日期|日付|datum": "date",
    r"时间|uhrzeit": "time",
    r"带宽|bandbreite": "bandwidth",
    r"增益|利得|gewinn|ganancia": "gain",
    r"占空比|デューティ|tastgrad": "duty",
    r"线损|损耗|損失|dämpfung": "loss",
    r"距离|距離|abstand|distancia": "distance",
}
_PHRASE = re.compile("|".join(f"({pattern})" for pattern in _PHRASES))
_REPLACEMENTS = tuple(_PHRASES.values())

POWER = _set("power pwr pow pout pavg txp conducted output")
MEASURED = _set("measured measure measurement meas actual reading readings")
AVERAGE = _set("average avg ave av mean rms pavg")
PEAK = _set("peak pk pep")
FINAL = _set("result results corrected final")
MAXIMUM = _set("max maximum highest upper")
VAGUE = _set("value level p") | MEASURED | AVERAGE | PEAK | FINAL
RADIATED = _set("eirp erp radiated field strength dbuvm")
TOTAL = frozenset(word for word in TOTAL_WORDS if word.isascii())
CHAIN = _set("chain chains ant antenna port path core tx")
FILLER = _set("the of in at per for to and test tested rf tx transmit transmitter transmitted no number nr num")
NEUTRAL = (
    FILLER | CHAIN | _set("burst channel carrier siso dut eut meter sensor connector fundamental each data rate e")
)
# Words that a heading of output power may have without changing what it means. Any other word might.
REMARKS = _set(
    "wlan wifi wi fi bt ble bluetooth radio module device terminal terminals port ports on from by a as mode band "
    "unit units observed recorded gated true raw worst case normal condition conditions modulated cw cdd stbc "
    "composite overall detector lte nr gsm gprs egprs wcdma umts"
)
CORRECTIONS = _set("loss factor offset correction attenuation attenuator duty cf")
WITH = _set("with incl including plus corrected")
OTHER_UNITS = _set("db dbi dbd dbc dbuv dbfs dbr % ppm v mv a ma c s ms us sec deg mbps kg")

_NOT_THE_READING = {
    "a target or setting, not a measurement": (
        "target tgt setting settings set setpoint index idx nominal rated declared expected requested commanded "
        "configured programmed desired default dac backoff reduction intended specified typical planned goal "
        "required register config datasheet"
    ),
    "a limit or margin": (
        "limit limits lim margin spec specification allowed allowable permitted permissible regulatory headroom "
        "threshold lsl usl lower"
    ),
    "a density": "psd ppsd density spectral sd",
    "a measure of signal quality": "evm mask aclr acpr acp obw ebw papr par crest ratio flatness leakage stability",
    "an error or difference": "error err delta diff difference deviation dev uncertainty mu drift accuracy variation",
    "a gain, loss or correction": "gain loss factor offset correction attenuation attenuator duty cf",
    "not the transmitter's output": (
        "rx receive received receiver rssi sensitivity input reflected reverse noise spurious spur harmonic "
        "harmonics emission emissions edge supply consumption dc voltage current temperature temp sar generator"
    ),
    "a calibration figure": "calibration cal reference ref",
    "a minimum or a time average, which would understate the power": "min minimum lowest frame",
}
NOT_THE_READING = {word: reason for reason, words in _NOT_THE_READING.items() for word in words.split()}


def _like(word: str) -> frozenset[str]:
    """Return the words that rule out a reading for the same reason as this one."""
    return frozenset(other for other, reason in NOT_THE_READING.items() if reason == NOT_THE_READING[word])


TARGETS, LIMITS, DENSITIES = _like("target"), _like("limit"), _like("density")
# Quantities that have no bearing on the transmitter's power.
UNRELATED = _like("evm") | _like("error") | _like("rx")
BOOKKEEPING = _set(
    "ambient time tpc operator engineer tester snr sinr firmware fw software sw elapsed ton toff throughput "
    "bandwidth bw sigma isolation imbalance lot batch gi preamble packet check pass fail "
    "no number nr num id row step verdict status remark remarks note notes comment comments humidity pressure height "
    "azimuth angle degree deg pol polarity polarization polarisation count duration period page plot figure year "
    "ms us sec v mv ma ppm mbps qty rev revision version job project order price site lab room chamber report"
)

# A heading is one of these fields if it has a word of the first set and no word outside both.
FIELDS = {
    "antenna_set": (_set("set option configuration config"), _set("antenna ant name")),
    "radio": (_set("radio transmitter"), _set("name")),
    "mode": (_set("mode modes mod"), FILLER | _set("operating operation name wifi wlan modulation band rate data")),
    "modulation": (_set("modulation standard protocol"), FILLER | _set("type")),
    "bandwidth": (_set("bandwidth bw cbw width"), _set("channel ch signal band mhz nominal lte nr")),
    "band": (_set("band range"), _set("frequency freq operating mhz ghz lte nr gsm wcdma umts")),
    "frequency_mhz": (
        _set("frequency frequencies freq frq f fc") | frozenset(MHZ_PER),
        FILLER | MEASURED | _set("center centre carrier channel ch chan nominal operating ul uplink"),
    ),
    "channel": (_set("channel channels ch chan arfcn uarfcn earfcn"), FILLER | _set("wifi wlan id ul uplink")),
    "label": (_set("label"), _set("channel ch")),
    "chain": (CHAIN, _set("no number nr num id index idx label rf transmit")),
    "sample": (_set("sample serial sn dut eut"), _set("no number nr num id device unit test")),
    "instrument": (_set("instrument station equipment meter"), _set("id name power test used")),
    "measured_at": (_set("date time timestamp datetime at"), _set("test tested measured measurement stamp of utc and")),
    "field_distance_m": (_set("distance"), _set("field measurement test m")),
    "unit": (_set("unit units"), _set("power")),
    "quantity": (_set("item parameter quantity detector type test measurement description"), _set("name power")),
    "slots": (_set("slot slots timeslot timeslots"), FILLER | _set("count time uplink ul up")),
    "rate": (_set("rate mcs datarate modulation run trial"), _set("data mbps index no")),
}
UNITS = POWER_UNITS | frozenset(MHZ_PER) | OTHER_UNITS
_KNOWN = frozenset().union(
    *(POWER, VAGUE, MAXIMUM, RADIATED, TOTAL, NEUTRAL, WITH, UNITS, NOT_THE_READING, {"tuneup", "tolerance", "tol"}),
    *(required | allowed for required, allowed in FIELDS.values()),
)
_RUN_TOGETHER = sorted(
    (word for word in _KNOWN if (len(word) > 2 and word != "mod") or word in ("tx", "mw", "at")), key=len, reverse=True
)


def is_known(word: str) -> bool:
    return word in _KNOWN


def folded(text: str) -> str:
    """Normalise a text: lower case, no accents, and each known phrase as one English word."""
    text = normalised(text[:300])
    if not text.isascii():
        text = unicodedata.normalize(
            "NFC", re.sub("[\u0300-\u0305\u0307-\u036f]", "", unicodedata.normalize("NFD", text))
        )
    return _PHRASE.sub(lambda match: f" {_REPLACEMENTS[(match.lastindex or 1) - 1]} ", text)


def words_of(folded_text: str) -> list[str]:
    """Split the result of `folded` into words and numbers, separating known words that are run together."""
    return [word for run in re.findall(r"[^\W\d_]+|%|\d+(?:\.\d+)?", folded_text) for word in _split(run) or (run,)]


@lru_cache(maxsize=4096)
def _split(run: str) -> tuple[str, ...]:
    """Split text such as `txpowerdbm` into known words. Return none if it has anything else in it."""
    if run in _KNOWN:
        return (run,)
    for word in _RUN_TOGETHER:
        if run.startswith(word) and (rest := _split(run[len(word) :])):
            return (word, *rest)
    return ()
