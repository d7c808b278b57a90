"""Builds a quasi-BCH code, corrupts a word, and corrects it with both of the paper's decoders."""

from sage_qbch import BlockErrorChannel, QuasiBCHCode

# isort: split
from sage.rings.finite_rings.finite_field_constructor import GF

C = QuasiBCHCode(GF(2), 21, 3, 7)
print(f"{C}\n\nGamma, over GF({C.Gamma().base_ring().order()}):\n{C.Gamma()}\n")


def show(name: str, blocks: list[str]) -> None:
    print(f"{name:15}", *blocks)


def bits(word: object) -> list[str]:
    return ["".join(map(str, block)) for block in C.blocks(word)]


sent = C.random_element()
received = BlockErrorChannel(C.ambient_space(), 3, 3)(sent)
show("sent", bits(sent))
show("received", bits(received))
show("", ["^^^" if block else "   " for block in C.blocks(received - sent)])
for name in "InterleavedRS", "WelchBerlekamp":
    decoded = C.decode_to_code(received, name)
    show(name, bits(decoded))
    if decoded != sent:
        raise SystemExit(f"{name} did not return the word that was sent")
print(f"\nBoth decoders corrected the 3 wrong blocks. The default one ran on the {C.decoder().backend()} path.")
