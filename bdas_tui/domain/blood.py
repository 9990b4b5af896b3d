"""Blood types, and the many ways in which people write them."""

import re
import unicodedata
from enum import StrEnum

from bdas_tui.domain.refusal import Refusal


class BloodType(StrEnum):
    A_POS = "A+"
    A_NEG = "A-"
    B_POS = "B+"
    B_NEG = "B-"
    AB_POS = "AB+"
    AB_NEG = "AB-"
    O_POS = "O+"
    O_NEG = "O-"
    UNKNOWN = "unknown"


KNOWN_TYPES = tuple(blood for blood in BloodType if blood is not BloodType.UNKNOWN)

_NOT_KNOWN = {
    "",
    "?",
    "-",
    "UNKNOWN",
    "NOT KNOWN",
    "DON'T KNOW",
    "N/A",
    "NON NOTO",
    "SCONOSCIUTO",
    "BILINMIYOR",
}
_LOOKALIKES = str.maketrans("АВО0İ−–—‐_", "ABOOI---- ")
_GROUP = r"(?P<group>A[12]?B|A[12]?|B|O) ?(?:\( ?(?:IV|I{1,3}) ?\))?"
# A dash before a word only separates: "A-positive" and "O-Rh+" are not negative.
_GAP = r"(?:[ ,:/(]|-(?= ?(?:RH|PO[SZ]|NEG)))*+"
_PLUS, _MINUS = r"PO[SZ](?:ITI[VF][EO]?)?", r"NEG(?:ATI[VF][EO]?)?"
_RH = rf"(?:(?P<positive>\+(?: ?VE|[ ()]+{_PLUS})?|{_PLUS})|-(?: ?VE|[ ()]+{_MINUS})?|{_MINUS})"
_OTHER_SYSTEMS = r"(?:[ ,;(]+(?:K|[CDE]{2,}).*)?"
_BLOOD_TYPE = re.compile(
    rf"{_GROUP}{_GAP}(?:RH(?:ESUS)? ?(?:\(D\)|D)?{_GAP})?{_RH}[ .)]*{_OTHER_SYSTEMS}"
)


def parse_blood_type(text: str) -> BloodType:
    """Read `O+`, `0 Rh positivo`, `A(II) Rh+` and their kin. A missing Rh is never guessed."""
    upper = re.sub("^ZERO|^SIFIR", "O", unicodedata.normalize("NFKC", text).upper().strip())
    plain = " ".join(upper.translate(_LOOKALIKES).split())
    if plain in _NOT_KNOWN:
        return BloodType.UNKNOWN
    if match := _BLOOD_TYPE.fullmatch(plain):
        return BloodType(re.sub("[12]", "", match["group"]) + ("+" if match["positive"] else "-"))
    if match := re.fullmatch(rf"{_GROUP}(?: ?RH)?", plain):
        group = match["group"]
        raise Refusal(f"The blood type '{text}' has no Rh. Write {group}+, {group}- or unknown.")
    raise Refusal(f"'{text}' is not a blood type. Write {', '.join(KNOWN_TYPES)} or unknown.")
