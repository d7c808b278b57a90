/* Calls libfec on many words of RS(n, k), so that no cost of Python is charged to it. */
#include <fec.h>

static void *code(int n, int k)
{
    static void *made[256][256];
    return made[n][k] ? made[n][k] : (made[n][k] = init_rs_char(8, 0x11d, 1, 1, n - k, 255 - n));
}

void encode_words(unsigned char *words, long count, int n, int k)
{
    for (; count--; words += n) encode_rs_char(code(n, k), words, words + k);
}

void decode_words(unsigned char *words, long count, int n, int k)
{
    for (; count--; words += n) decode_rs_char(code(n, k), words, 0, 0);
}

/* The integer codec of a full length over GF(2^bits), whose modulus is given by its bits. */
void *long_code(int bits, int modulus, int checks) { return init_rs_int(bits, modulus, 1, 1, checks, 0); }

void decode_long_word(void *rs, void *word) { decode_rs_int(rs, word, 0, 0); }
