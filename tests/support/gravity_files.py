"""The world's own 8×8 field, written as users' files have it."""

from sops.simulation.earth import EGM96_8X8

ICGEM_HEAD = """\
A model, described in 2 or 3 lines of prose
begin_of_head ========
product_type              gravity_field
earth_gravity_constant    0.3986004418D+15
radius                    0.6378137000D+07
max_degree                8
norm                      {norm}
key    L    M    C    S    sigma C    sigma S
end_of_head ==========
gfc 0 0 1.0 0.0 0.0 0.0
"""


def egm(terms=EGM96_8X8.terms, prefix=""):
    return "".join(f"{prefix}{n:3} {m:3} {c: .15e} {s: .15e} 0.0 0.0\n" for n, m, c, s in terms)


def icgem(terms=EGM96_8X8.terms, norm="fully_normalized"):
    return ICGEM_HEAD.format(norm=norm) + egm(terms, "gfc ").replace("e", "D")


def cof(terms=EGM96_8X8.terms):
    head = "COMMENT   1\nC  For GMAT\nPOTFIELD  8  8  1 3.98600441800000E+14 6.378137E+06 1.0\n"
    rows = (f"RECOEF  {n:3}{m:3}   {c:21.14E}" + f"{s:21.14E}" * bool(m) for n, m, c, s in terms)
    return head + "\n".join(rows) + "\nEND\n"


def grv(terms=EGM96_8X8.terms, normalized="Yes"):
    return (
        "stk.v.11.0\nBEGIN Gravity\nModel Ours\nCentralBody Earth\nDegree 8\nOrder 8\n"
        f"Gm 3.986004418e14\nRefDistance 6378137.0\nNormalized {normalized}\n"
        f"BEGIN Coefficients\n{egm(terms)}END Coefficients\nEND Gravity\n"
    )


def written(folder, text, name="field.txt"):
    (folder / name).write_text(text, "utf-8")
    return folder / name
