"""The two decoders of M. Barbier, C. Pernet and G. Quintin, *On the decoding of quasi-BCH codes* (2012).

They are written on Sage's own matrices and polynomials, to be read beside the paper, and they define what the fast
paths compute. Blocks are numbered from 0.
"""
