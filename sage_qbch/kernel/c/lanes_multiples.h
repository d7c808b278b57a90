/* `factor` and prepare() of lanes_shared.h, for an instruction set that has no product. The file that includes this one
 * has defined apply(), and ELEMENT_BITS as the most bits that an element has. */

/* The element times each power of x. */
typedef struct {
    lanes multiples[ELEMENT_BITS];
} factor;

TARGET INLINE factor prepare(const lane_field *field, lanes a)
{
    const map *scalings = field->scalings;
    factor ready;
    ready.multiples[0] = a;
    for (int i = 1; i < ELEMENT_BITS; i++) ready.multiples[i] = apply(&scalings[1 << i], a);
    return ready;
}
