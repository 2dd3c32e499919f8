"""Help texts, messages, the toolbox's search and attribute tables."""

import pytest
from qgis.core import (
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsProcessingParameterDefinition,
    QgsVectorLayer,
)
from scenes import line, saved, station
from support import AlgorithmError, run

from linesite.engine.messages import in_language, set_language
from linesite.plugin.models.package import Package
from linesite.plugin.models.recipes import RECIPES
from linesite.processing_algorithms.catalogue import algorithm_classes

ADVANCED = QgsProcessingParameterDefinition.Flag.FlagAdvanced


@pytest.mark.parametrize("maker", [*algorithm_classes(), *RECIPES], ids=lambda maker: maker.key)
def test_every_parameter_has_help_and_strict_is_advanced(maker):
    with in_language("zh"):
        algorithm = Package(maker) if maker in RECIPES else maker().create()
    definitions = algorithm.parameterDefinitions()
    assert [definition.name() for definition in definitions if definition.help().isascii()] == []
    assert all(definition.flags() & ADVANCED for definition in definitions if definition.name() == "STRICT")


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.key)
def test_a_package_opens_with_a_few_inputs_among_them_all_that_it_needs(recipe):
    package = Package(recipe)
    hidden = [p for p in package.parameterDefinitions() if p.flags() & ADVANCED]
    assert len(package.parameterDefinitions()) - len(hidden) <= 12
    assert [p.name() for p in hidden if not p.checkValueIsAcceptable(p.defaultValue())] == []


@pytest.mark.parametrize(("language", "word"), [("en", "Voltage"), ("zh", "电压")])
def test_a_message_names_a_parameter_by_its_label_and_identifier(tmp_path, language, word):
    set_language(language)
    inputs = saved(tmp_path, ROUTE=[line(voltage_kv=None)], STATIONS=[station("ndb", 300)])
    with pytest.raises(AlgorithmError, match=rf"“[^”]+” ?\[ROUTE\].*“[^”]*{word}[^”]*” ?\[VOLTAGE\]"):
        run("radiocheck", **inputs)


def test_the_users_own_words_are_not_taken_for_parameters(tmp_path):
    (tmp_path / "SPAN.csv").write_text("name,type,VOLTAGE\nA,ndb,1\n")
    with pytest.raises(AlgorithmError, match=r"\[STATIONS\] \(SPAN\.csv\).*type, VOLTAGE\."):
        run("radiocheck", **saved(tmp_path, ROUTE=[line()]), STATIONS=tmp_path / "SPAN.csv")


def test_a_step_of_a_package_names_the_packages_parameter(tmp_path):
    (tmp_path / "soil.csv").write_text("a_m,r_ohm\n2,8\n")
    grid = saved(tmp_path, GRID=[station("", 0, diagonal_m=200)])
    with pytest.raises(AlgorithmError, match=r"\[SOIL_COLUMNS\]"):
        run("groundpackage", **grid, SOIL=tmp_path / "soil.csv", SOIL_COLUMNS="nothing=here")


def test_an_attribute_table_reads_in_words_and_stores_keys(tmp_path):
    set_language("zh")
    inputs = saved(tmp_path, ROUTE=[line()], STATIONS=[station("ndb", 300.04, name="<b>A&B")])
    layer = QgsVectorLayer(run("radiocheck", **inputs, OUTPUT=tmp_path / "out.gpkg")["OUTPUT"])
    columns = [column.name for column in layer.attributeTableConfig().columns() if not column.hidden]
    assert (columns[:2], "note_data" in columns) == (["station", "verdict"], False)

    feature = next(layer.getFeatures())
    context = QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(layer))
    context.setFeature(feature)
    shown = [
        QgsExpression(f"represent_value({name})").evaluate(context) for name in ("verdict", "distance_m")
    ]
    assert shown == ["不满足", "300.0"]
    assert (feature["verdict"], feature["distance_m"]) == ("fail", pytest.approx(300.04, abs=0.005))
    tip = QgsExpression.replaceExpressionText(layer.mapTipTemplate(), context)
    assert tip.startswith("<b>&lt;b>A&amp;B</b> · 不满足<br>")
    assert "-200.0" in tip
