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


def written(folder, text, name="field.txt"):
    (folder / name).write_text(text, "utf-8")
    return folder / name
