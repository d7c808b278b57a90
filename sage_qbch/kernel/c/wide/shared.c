/* The files that both builds share, under another name, so that each build has object files of its own. */
#include "../additive_fft.c"
#include "../decode.c"
#include "../encode.c"
#include "../linear.c"
#include "../polynomials.c"
#include "../berlekamp_massey.c"
#include "../vandermonde.c"
