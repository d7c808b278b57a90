/* The multi-sequence Berlekamp-Massey algorithm of Schmidt and Sidorenko, arXiv:cs/0605044. It keeps a saved shift
 * register for each sequence. The sequences are aligned at their ends.
 *
 * A register is stored in parts: its polynomial, and then the product of that with each sequence.
 * A discrepancy is then a single load, and every update is an axpy. */
#include "berlekamp_massey.h"

#include <string.h>

#define WORKING_REGISTERS 2 /* the current and the spare one */

/* Where to start an axpy that is due at i. Vector stores that keep to one grid can be forwarded to the next load,
 * and shifted ones stall. */
INLINE size_t on_grid(const gf *f, size_t i) { return f->kind == GF_BINARY_BYTES ? round_down(i, LEAD) : i; }

void multiply(const gf *f, elt *out, const elt *a, size_t terms, const elt *b, size_t n, watch *w)
{
    memset(out, 0, n * sizeof *out);
    for (size_t i = 0; i < min_size(terms, n); i++) {
        if (interrupted(w, n)) return;
        size_t from = on_grid(f, i);
        gf_axpy(f, out + from, b - (i - from), a[i], n - from);
    }
}

/* The elements in one part of a register, with zeros on both sides. */
INLINE size_t part_size(size_t longest) { return round_up(LEAD + longest + 1 + LEAD, VECTOR_ELEMENTS); }

size_t register_memory(size_t sequences, size_t longest)
{
    size_t register_size = (sequences + 1) * part_size(longest);
    return (sequences + WORKING_REGISTERS) * register_size + SLACK;
}

/* The length of the longest sequence. */
INLINE size_t longest_of(const sequence *sequences, size_t count)
{
    size_t longest = 0;
    for (size_t l = 0; l < count; l++) longest = max_size(longest, sequences[l].length);
    return longest;
}

ptrdiff_t berlekamp_massey(const gf *f, sequence *sequences, size_t count, size_t limit, elt *memory,
                           const elt **connection, watch *w)
{
    size_t longest = longest_of(sequences, count);
    size_t part = part_size(longest);
    size_t register_size = (count + 1) * part;
    memset(memory, 0, (count + WORKING_REGISTERS) * register_size * sizeof *memory);
    elt *current = memory + LEAD;
    elt *spare = current + register_size;

    /* Start from the polynomial 1, whose products are the sequences themselves. */
    size_t length = 0;
    current[0] = 1;
    for (size_t l = 0; l < count; l++) {
        sequence *s = &sequences[l];
        size_t delay = longest - s->length;
        memcpy(current + (l + 1) * part + delay, s->values, s->length * sizeof *memory);
        s->saved = spare + (l + 1) * register_size;
        s->saved_length = 0;
        s->saved_step = delay;
        s->saved_discrepancy = 1;
    }

    for (size_t step = 1; step <= longest; step++) {
        for (size_t l = 0; l < count; l++) {
            sequence *s = &sequences[l];
            elt discrepancy = current[(l + 1) * part + step - 1];
            bool still_filling = step <= length + longest - s->length;
            if (still_filling || !discrepancy) continue;
            if (interrupted(w, register_size)) return NO_REGISTER;

            size_t shift = step - s->saved_step;
            size_t reach = shift + s->saved_length;
            if (reach > limit) return NO_REGISTER;
            bool grows = reach > length;
            if (grows) memcpy(spare, current, (register_size - LEAD) * sizeof *memory);

            /* current += factor * X^shift * saved: first the polynomial, then what is still to come of each product. */
            elt factor = gf_neg(f, gf_div(f, discrepancy, s->saved_discrepancy));
            size_t from = on_grid(f, shift);
            gf_axpy(f, current + from, s->saved - (shift - from), factor, reach + 1 - from);
            from = on_grid(f, step - 1);
            for (size_t at = part; at < register_size; at += part)
                gf_axpy(f, current + at + from, s->saved + at + from - shift, factor, longest - from);

            if (grows) {
                elt *outdated = s->saved;
                s->saved = spare;
                s->saved_length = length;
                s->saved_step = step;
                s->saved_discrepancy = discrepancy;
                spare = outdated;
                length = reach;
            }
        }
    }
    *connection = current;
    return (ptrdiff_t)length;
}
