"""Read what the labels of a published table say: the sex, the period and the measure."""

import html
import re
import unicodedata
from functools import lru_cache

from pyutil.common.sex import SEXES, sex_named
from pyutil.population.mortality import standard_period

#: The label of figures that pool the sexes.
POOLED = "both"
#: The measure of a column that is known to be of no use, such as Lx or a standard error.
OTHER = "other"
#: The measure of figures that are called rates, by a name that some publishers give to qx.
RATE = "rate"

# Every pattern is for text in lower case and without accents.
AGE = re.compile(
    r"x|((exact|single|start(ing)?|vollendetes|genaues)?"
    r"(ages?|alter|leeftijd|eta|edad|idade|alder|ika|wiek|vek|年齢|年龄|연령별?|각세별)"
    r"(x|in|en)?(years?|yrs|gro?u?p|band|range|class|interval|exact|revolu|jahren|sjahre?|sgruppe)?"
    r"){1,2}|(groupe|classe|tranche)dages?"
)
AGE_FROM = re.compile(r"age(from|start|low(er)?|min)|(from|low(er)?|min)age|from")
AGE_TO = re.compile(r"age(to|end|high|upper|max)|(to|end|upper|max)age|to")
SEX = re.compile(r"sex[eo]?|gender|geschlecht|geslacht|sesso|kon|kjønn|køn|sukupuoli")
PERIOD = re.compile(
    r"(calendar)?year(s|id)?|(time)?period(en?|o)?|time|refdate|jahre?|annees?|ann?o|ar|jaar|vuosi"
    r"|tid"
)
#: The heading of figures that names no measure.
PLAIN = re.compile(
    r"|(obs|observed|fact)?val(ues?)?(numeric)?|numeric|wert|valeur|valor|estimate|sexe|prob(ability)?"
)

_SEXES = {
    "male": re.compile(
        r"mannlich|mann(er|en)?|hommes?|masculino?|maschi|hombres?|varones|home(m|ns)|menn"
        r"|mænd|miehet|mle|男性?|남자"
    ),
    "female": re.compile(
        r"weiblich|frau(en)?|femmes?|fem[ei]nino?|vrouw(en)?|femmine|(mujer|mulher)(es)?"
        r"|kvin(nor|ner|der)|naiset|fmle|女性?|여자"
    ),
}
#: These yield to a surer word: "M" is also a mean, "(f)" a footnote and "Man." Manitoba.
_SHORT = ("m", "f", "man")
#: The WHO's code for men is also a maximum likelihood estimate, so it must stand alone.
_NO_SEX = re.compile(r"isle of man|\bw\b|(?!^)(?<!^sex )\bmle\b|\bmle(?= )")
_POOLED_WORD = re.compile(
    r"total[et]?|totaal|persons|people|both|all|overall|combined|unisex|pooled|ensemble"
    r"|insgesamt|zusammen|ambos|begge|btsx|hm|전체"
)
_SURELY_POOLED = re.compile(r"(both|all|deux) sexes|total population|ambos sexos|unisex")
#: R's read.csv puts an X before a year, and a "p" after it marks provisional figures.
_PERIOD = re.compile(
    r"(?:\bX|\b[Yy]ear[ _]?)?(?<![\d/-])((?:1[7-9]|2[0-2])\d\d)"
    r"(?: ?(?:[-\u2013/:_\u00e0]|(?<=X\d{4})\.|tot?|bis) ?(\d{4}|\d\d))?(?![\d/-])(?: ?\(?p\)?$)?"
)
_LONGEST_PERIOD = 10
_UNCERTAINTY = re.compile(
    r"(?<![a-z])(s ?[de]m?|std\w*|standard|m e|margin|[lu]?ci|[lu]cl|low(er)?|high(er)?|upper)"
    r"(?![a-z])"
)
#: A model's inputs may be for another span of time than a year, or for one cause.
_NOT_YEARLY = re.compile(
    r"\b(month|week|quarter)(ly)?\b|\b(daily|cycle|cumulative|due to)\b|\b([2-9]|10) year prob"
)
_SAMPLE_SIZE = re.compile(r"\(n ?=[^)]*\)")
#: The Human Mortality Database follows a title with only a tab before "Last modified".
_PUNCTUATION = re.compile(r",(?!\d{3}\b)|[:;\t]| [-\u2013] |(?=Last modified)")
#: The end of "Mean (SD)", whose cells hold both.
_WITH_SPREAD = re.compile(r"(?i)(?<=\w) ?[(\[±].*\b(s\.?[de]|ci)\b.*")

#: Letter case counts here: lx is survivors, but Lx is years lived.
_SYMBOL = re.compile(
    r"(?<![A-Za-z])([nN15]?)([QqMmPplILdeETaSs])(?:(?<=e)0|[_(]+| \(|(?<=[qm]) )?[xX](?![a-z])"
)
_SYMBOLS = {"q": "qx", "m": "mx", "p": "px", "l": "lx", "i": "lx", "d": "deaths", "e": "ex"}
#: The first that is found counts. ONS calls qx a "mortality rate" and others mx: it is in neither.
_PHRASES = {
    OTHER: r"person ?years .|years lived|stationary|lebte jahre|lebende jahre|anni vissuti"
    r"|prospettive|estacionaria|vividos",
    "1qx": r"(annual|one year|yearly) (death )?prob",
    "qx": r"^[n1]?q$|prob\w* ?(of )?(death|dying)"
    r"|(death|mortality) ?(prob|risk)|^p ?(of )?death"
    r"|sterbewahrscheinlich|quotients? de mortalite|probabilites? de (deces|mourir)|sterftekans"
    r"|probabilita di morte|(riesgo|probabilidad) de (muerte|morir)|probabilidades? de morte"
    r"|dodsrisk|dødssann?synlig|dødshyppig|^사망확률",
    "mx": r"central (death |mortality )?rate|age specific (death|mortality) rate|^deathrate$"
    r"|sterbeziffer",
    RATE: r"taux de mortalite|tasas? de mortalidad",
    "px": r"prob\w* ?(of )?surviv|survival prob|uberlebenswahrscheinlich|probabilites? de survie",
    "ex": r"life? ?exp|expectation of life|lebenserwartung|esperance de vie|levensverwachting"
    r"|speranza di vita|esperanza de vida|expectativa de vida|livslangd|leve(tid|alder)|기대여명",
    "lx": r"surviv(ors|ing|ant)|number of lives|uberlebende|sopravviventi|supervivientes"
    r"|sobreviventes|^levenden|kvarlevande|^생존자",
    "deaths": r"^(number (of )?|observed )?(deaths|dying|dths)( n| count)?$|^(nombre de )?deces$"
    r"|^(gestorbene|sterbefalle|decessi|defunciones|overledenen)",
    "population": r"^(mid year |mean |average )?(pop|population|exposures?)( size| n| estimates?)?$"
    r"|^(mittlere )?bevolkerung$|^person ?years$",
}
_PER = re.compile(
    r"(?:per|pour|por|je|pro|pr\.?)[ _]?(100+)(?!\d)|(100+)[ _*]?n?[qm]\(?x"
    r"|(%|per ?cent)|(‰|p(?:e|ou|o)r ?(?:mille?|mil|thousand)\b|promille)"
)


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Return text in lower case, without accents or HTML's escapes."""
    letters = unicodedata.normalize("NFKD", html.unescape(text).casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return unicodedata.normalize("NFC", bare)  # Korean syllables came apart too.


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Split a label into words: "qxMale" and "qxM" have two, but "m(x)" is one."""
    text = re.sub(r"(?<=[a-z\d])(?=[MF]$)", " ", text)
    joined = re.sub(r"(?<![a-z])([mq])[ _(]+x(?![a-z])", r"\1x", folded(text))
    spaced = re.sub(r"(fe)?males?", r" \g<0> ", _SAMPLE_SIZE.sub("", joined))
    return tuple(re.findall(r"[^\W_]+", spaced))


def same(label: str, other: str) -> bool:
    """Compare labels in any letter case, with any accents and punctuation."""
    return label.casefold() == other.casefold() or (words(label) or None) == words(other)


def contains(label: str, part: str) -> bool:
    """Tell whether a label has these whole words. Some scripts put no spaces between words."""
    whole, wanted = " ".join(words(label)), " ".join(words(part))
    return bool(wanted) and (f" {wanted} " in f" {whole} " if wanted.isascii() else wanted in whole)


def _sex(word: str) -> str | None:
    return sex_named(word) or next((sex for sex in SEXES if _SEXES[sex].fullmatch(word)), None)


@lru_cache(maxsize=4096)
def sex_in(text: str, *, initials: bool = False) -> str | None:
    """Return the sex that a label names, `POOLED` if it names both, or None."""
    spelt = _NO_SEX.sub("", re.sub(r"\bman(?= (och|en|and) )", "men", " ".join(words(text))))
    found = [word for word in spelt.split() if initials or word not in ("m", "f")]
    sexes = {_sex(word) for word in found if word not in _SHORT} - {None} or set(map(_sex, found))
    sexes.discard(None)
    if len(sexes) == 1:
        return sexes.pop()
    # In "per 1,000 persons" or "all causes", such a word says nothing of sex.
    alone = (part for part in segments(text) if any(map(_POOLED_WORD.fullmatch, words(part))))
    is_pooled = _SURELY_POOLED.search(" ".join(found)) or any(map(_says_little, alone))
    return POOLED if sexes or is_pooled else None


def _says_little(text: str) -> bool:
    return len(without_sex(_PERIOD.sub(" ", text))) <= 1 and not contains(text, "all causes")


def without_sex(text: str) -> list[str]:
    """Return a label's words, less those for a sex or for both."""
    kept = (word for word in words(text) if word not in ("sexes", "and", "h"))
    return [word for word in kept if not _sex(word) and not _POOLED_WORD.fullmatch(word)]


def segments(text: str) -> list[str]:
    """Split a title where its punctuation does: "Life tables, males, Ontario" has three parts."""
    return [part.strip() for part in _PUNCTUATION.split(text) if part.strip()]


@lru_cache(maxsize=4096)
def subject(heading: str) -> str:
    """Return what a heading measures, less its sex and period: "qx" for "Male q(x) 2019"."""
    return "".join(without_sex(_PERIOD.sub(" ", _WITH_SPREAD.sub("", heading))))


def is_heading(kind: re.Pattern[str], text: str) -> bool:
    """Tell whether text is a heading of a kind, with or without its brackets and footnotes."""
    bare = re.sub(r"\[.*\]|[¹²³]", "", text)
    return any(kind.fullmatch(subject(each)) for each in (bare, re.sub(r" \(.*\)$", "", bare)))


@lru_cache(maxsize=4096)
def measure_in(text: str) -> str | None:
    """Return the column of a life table that a heading names, `OTHER`, or None."""
    spelt = " ".join(words(_WITH_SPREAD.sub("", text)))
    if _UNCERTAINTY.search(spelt) or _NOT_YEARLY.search(spelt):
        return OTHER
    if symbol := _SYMBOL.search(re.sub(r"(?i)(fe)?males?|(?<=000)", " ", text)):
        width, letter = symbol.groups()
        measure = OTHER if letter == "L" else _SYMBOLS.get(letter.lower(), OTHER)
        return {"": "qx", "1": "1qx"}.get(width, "nqx") if measure == "qx" else measure
    plain = " ".join(without_sex(_PERIOD.sub(" ", text)))
    if re.fullmatch(r"\w*[qm]x|[qm]x\w*", plain):
        return "qx" if "qx" in plain else "mx"
    return next((name for name, phrase in _PHRASES.items() if re.search(phrase, plain)), None)


def scale_in(text: str) -> int:
    """Return how many people a figure is for: 1,000 in "qx per 1,000" or "1000qx"."""
    found = _PER.search(re.sub(r"(?<=\d)[,.\s](?=000)", "", folded(text)))
    return int(found[1] or found[2] or (100 if found[3] else 1000)) if found else 1


@lru_cache(maxsize=4096)
def period_in(text: str) -> str | None:
    """Return the one period that a label names. A lone year in a sentence may be anything."""
    found = list(_PERIOD.finditer(text))
    if len(found) != 1:
        return None
    first, last = found[0].groups()
    if last is None:
        return first if subject(text) in ("", "qx", "mx", "year") else None
    period = standard_period(f"{first}-{last}")
    return period if 0 <= int(period[-4:]) - int(first) <= _LONGEST_PERIOD else None
