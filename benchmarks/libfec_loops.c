/* Calls libfec on many RS(255, 223) words, so that no cost of Python is charged to it. */
#include <fec.h>

static void *code(void)
{
    static void *rs;
    return rs ? rs : (rs = init_rs_char(8, 0x11d, 1, 1, 32, 0));
}

void encode_words(unsigned char *words, long count)
{
    for (; count--; words += 255) encode_rs_char(code(), words, words + 223);
}

void decode_words(unsigned char *words, long count)
{
    for (; count--; words += 255) decode_rs_char(code(), words, 0, 0);
}
