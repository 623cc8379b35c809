"""Scenario files and outside programs rely on these starts, points, units and choices."""

import pytest

from app.catalogue import plant_named

STARTS = {
    "column": ["steady", "cold"],
    "polyethylene": ["hdpe", "roto", "film", "injection"],
    "mma": ["steady", "cold"],
    "twin": ["steady"],
}
LOOPS = {
    "column": "FIC101 FIC102 FIC103 AIC101 AIC102 LIC101 LIC102",
    "polyethylene": "TIC201 FIC201",
    "mma": "TIC301 AIC301",
    "twin": "FIC401 FIC402 JIC401",
}
CHOICES = {
    "column": {"select.scheme": "feedback F1 F2"},
    "polyethylene": {
        "select.temperature": "PID ETC",
        "select.predictor": "model passive interactive",
        "select.grade": "hdpe roto film injection",
        "select.exchanger": "A B C",
    },
    "mma": {"select.controller": "GLC PID"},
    "twin": {},
}
UNITS = {
    "column": {
        "g/s": "FIC101.SP FIC102.SP FIC103.SP AIC101.OP AIC102.OP",
        "wt%": "AIC101.PV AIC102.PV upset.feed_methanol model.top model.bottom",
        "°C": " ".join(f"TI10{tray}.PV model.tray{tray}" for tray in range(1, 9)),
        "%": "FIC101.OP LIC101.OP LIC102.PV",
    },
    "polyethylene": {
        "°C": "TIC201.SP TIC201.OP model.temperature model.water_inlet",
        "kg/h": "FIC201.SP",
        "mol%": "AY201.PV model.ethylene",
        "%": "upset.cooling_water upset.compressor",
        "mol/s": "upset.nitrogen_leak",
        "g/10 min": "model.melt_index",
        "kg/m³": "model.density",
        "t/h": "model.production",
    },
    "mma": {
        "°C": "TIC301.SP model.temperature model.jacket",
        "%": "AIC301.SP model.conversion",
        "l/h": "model.monomer_flow",
        "kW": "model.heater",
        "g/mol": "model.mn model.mw",
    },
    "twin": {
        "l/h": "FIC401.SP FIC402.SP",
        "kW": "JIC401.SP",
        "mol%": "AY401.PV upset.feed_methanol model.hp_top model.hp_bottom model.lp_top model.lp_bottom",
        "% of clean": "upset.exchanger",
        "bar": "model.hp_pressure",
    },
}


@pytest.mark.parametrize("plant", STARTS)
def test_the_public_names_are_kept(simulate, plant):
    points = simulate(plant).points
    assert list(plant_named(plant).starts)[: len(STARTS[plant])] == STARTS[plant]
    fields = ("PV", "SP", "OP", "MODE", "KC", "TI", "TD", "ACK", "FAULT", "FAULT_SIZE")
    wanted = [f"{tag}.{field}" for tag in LOOPS[plant].split() for field in fields]
    assert [name for name in wanted if name not in points] == []
    for name, choices in CHOICES[plant].items():
        assert set(choices.split()) <= set(points[name].choices)
    units = {name: unit for unit, names in UNITS[plant].items() for name in names.split()}
    assert {name: points[name].unit for name in units} == units
