from pandas_demog.core.glossary import entries
from pandas_demog.core.headings import heading_of, label_of, scale_of


def test_every_scale_is_named_in_its_heading():
    for name, entry in entries().items():
        for language in ("en", "es"):
            plain = heading_of(name, language, scaled=False)
            assert (heading_of(name, language) != plain) == (entry.scale != 1)


def test_users_words_stay_as_they_are():
    assert (heading_of("my figure", "es"), scale_of("my figure")) == ("my figure", 1)
    assert label_of("region", "female", "es") == "female"
    assert label_of("sex", "female", "es") == "Mujeres"
