/* Compares the kernel's vector path with the portable one, in plain C, so that an emulator can run it.
 *
 * A check runs twice on the same random numbers, and whatever it records must be the same both times. To add one, write
 * it in any file of this folder, or of wide/ for the wide build:
 *
 *     CHECK(doubling)
 *     {
 *         const gf *f = new_field(2, 8);
 *         elt *values = random_elements(f, 100);
 *         gf_axpy(f, values, random_elements(f, 100), 2, 100);
 *         RECORD(values, 100);
 *     }
 */
#ifndef QBCH_HARNESS_H
#define QBCH_HARNESS_H

#include "decode.h"
#include "encode.h"

#define CHECK(name)                                                                                                    \
    static void name(void);                                                                                            \
    __attribute__((constructor)) static void add_##name(void) { add_check(#name, name); }                              \
    static void name(void)
void add_check(const char *name, void (*run)(void));

/* Some entries of an array, on which the paths must agree. */
#define RECORD(array, count) record(array, (count) * sizeof *(array), __FILE__, __LINE__)
void record(const void *data, size_t bytes, const char *file, int line);

/* What must hold on each path. */
#define REQUIRE(condition) ((condition) ? (void)0 : fail(#condition " is false", __FILE__, __LINE__))
_Noreturn void fail(const char *cause, const char *file, int line);

#define LENGTH(array) (sizeof(array) / sizeof *(array))

extern bool vectorised; /* the path of this run */
extern watch unwatched;

/* Zeros that last until the end of the run. To touch the next byte is a fault. */
void *allocate(size_t count, size_t size);

uint64_t random_limb(void);
size_t random_below(size_t bound);
/* They are followed by SLACK numbers that need not be elements. */
elt *random_elements(const gf *f, size_t count);

typedef struct {
    elt p;
    uint32_t degree;
    elt overflow; /* x^degree, for a primitive x */
} field_recipe;

/* Fields that meet every layout of the tables of this build. */
extern const field_recipe FIELDS[];
extern const size_t FIELD_COUNT;

/* One of those, on the path of this run. It lasts until the next call. */
const gf *new_field(elt p, uint32_t degree);

/* Interleaved Reed-Solomon codes on the first powers of x, with a collaborative decoder if there are several. */
typedef struct {
    encoder encoder;
    decoder decoder;
    size_t length, dimension; /* in symbols */
} interleaved_code;

interleaved_code new_code(const gf *f, size_t blocks, size_t rows, size_t redundancy);
void free_code(interleaved_code *code);
void *random_codewords(const interleaved_code *code, size_t count);
/* A copy of the words, with that many wrong blocks in each. */
void *with_errors(const interleaved_code *code, const void *words, size_t count, size_t errors);

/* `make arm-counts` reports the instructions between these, for each check whose name starts with count_. */
void start_counting(void);
void stop_counting(void);

#endif
