"""Check values for duty cycle, bands, reflection, radiated readings and assessments."""

from collections.abc import Iterator

from calculations.selftest.check import Check, same_verdict, to_printed_digits
from calculations.selftest.devices import assessment, device, result_of, row_of
from devices.documents import schema


def duty_cycle_and_surroundings() -> Iterator[Check]:
    gsm, name = device(1880, [(30, 3)]), "30 dBm into 3 dBi in 1 slot of 8"
    gsm.radios[0].modes[0].duty_cycle = 0.125
    yield to_printed_digits(f"{name}, EIRP, mW", "249.41", row_of(gsm).eirp_mw)
    yield to_printed_digits(f"{name}, ERP, mW", "152.02", row_of(gsm).erp_mw)
    yield to_printed_digits(f"{name}, at 20 cm, mW/cm²", "0.049618", row_of(gsm).power_density_mw_cm2)

    site = device(2450, [(30, 6)])
    site.reflection_factor = 2.56
    yield to_printed_digits("30 dBm into 6 dBi at 20 cm, reflection 2.56, ratio", "2.0275", row_of(site).ratio)
    site.reflection_factor, site.exposure = 1, "occupational"
    found = result_of(site).general_min_distance_cm
    yield to_printed_digits("30 dBm into 6 dBi, occupational, distance for bystanders, cm", "17.799", found)

    band = device(699, [(20, 3)])
    band.radios[0].modes[0].channels[0].to_mhz = 716
    yield to_printed_digits("20 dBm into 3 dBi over 699–716 MHz at 20 cm, ratio", "0.08518", row_of(band).ratio)


def radiated_readings() -> Iterator[Check]:
    def read_as(reading: schema.Measurement, frequency_mhz: float, distance_cm: float = 20) -> schema.DeviceDocument:
        radiated = device(frequency_mhz, [(0, 6)], distance_cm)
        radiated.radios[0].modes[0].channels[0].measurements = [reading]
        return radiated

    field = schema.Measurement(field_dbuv_m=100, field_distance_m=3)
    yield to_printed_digits("100 dBµV/m at 3 m, EIRP, mW", "3.000", row_of(read_as(field, 915)).eirp_mw)
    found = row_of(read_as(schema.Measurement(eirp_dbm=23), 2450)).power_density_mw_cm2
    yield to_printed_digits("23 dBm EIRP with a 6 dBi antenna, at 20 cm, mW/cm²", "0.039694", found)
    coil = read_as(schema.Measurement(field_dbuv_m=85, field_distance_m=3), 0.127, 0)
    yield same_verdict("A coil at 127 kHz read as 85 dBµV/m at 3 m", "needs_evaluation", row_of(coil).verdict)


def assessments() -> Iterator[Check]:
    def phone(body_w_kg: float) -> schema.DeviceDocument:
        document = device(1880, distance_cm=0)
        document.radios[0].assessments = [
            assessment(quantity="sar_1g", value=0.329, unit="W/kg"),
            assessment(quantity="sar_1g", value=body_w_kg, unit="W/kg", distance_cm=1),
        ]
        return document

    yield to_printed_digits("SAR of 0.329 W/kg at 0 cm and 1.14 at 1 cm, ratio", "0.7125", row_of(phone(1.14)).ratio)
    yield same_verdict("SAR of 0.329 W/kg at 0 cm and 1.9 at 1 cm", "fail", row_of(phone(1.9)).verdict)

    loop = device(13.56)
    loop.radios[0].assessments = [
        assessment(quantity="h_field", value=0.5, limit=1.63, unit="A/m"),
        assessment(quantity="e_field", value=5, unit="V/m"),
    ]
    yield to_printed_digits(
        "0.5 A/m at 13.56 MHz, with 1.63 A/m typed as its limit, ratio", "9.585", row_of(loop).ratio
    )

    tag = device(2450, distance_cm=0.5, rule="ised-rss102-2")
    tag.radios[0].assessments = [assessment(quantity="power", value=2, limit=4, unit="mW")]
    yield to_printed_digits("100 mW, typed as 2 mW, against a cited 4 mW, ratio", "25.00", row_of(tag).ratio)
