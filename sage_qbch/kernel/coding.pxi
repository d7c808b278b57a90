# Bindings for the Vandermonde products, the decoder and the encoder.

cdef extern from "decode.h" nogil:
    ctypedef struct table:
        pass
    ctypedef struct checks:
        size_t length, count
        table matrix
    ctypedef struct support:
        size_t length
        table powers
    ctypedef struct projection:
        size_t first, count
        elt coefficient
        const elt *values
        int copies
    ctypedef struct row_plan:
        size_t family
        const checks *checks
        const projection *projections
        size_t projection_count
    ctypedef struct family_plan:
        support support
        size_t first_row, row_count
    ctypedef struct lift_term:
        size_t row
        elt exponent
        const elt *coefficients
    ctypedef struct decoder:
        const gf *field
        size_t blocks, block_size
        elt q
        int width
        const elt *up
        const elt *down
        const row_plan *rows
        const family_plan *families
        const lift_term *lifts
        size_t row_count, family_count, lift_count, least_redundancy, most_redundancy, collaborative_radius
        int recheck

    void table_free(table *)
    int checks_init(checks *, const gf *, size_t, size_t, const elt *, const elt *, int)
    int support_init(support *, const gf *, size_t, size_t, const elt *)
    void syndromes(const checks *, const elt *, elt *, watch *)
    void evaluate_everywhere(const support *, const elt *, size_t, elt *, watch *)
    int decode_words(const decoder *, void *, const uint8_t *, size_t, int32_t *, watch *)

cdef extern from "encode.h" nogil:
    ctypedef struct encoder:
        pass
    int encoder_init(encoder *, const gf *, size_t, size_t, int, const uint32_t *, const elt *)
    int encode_words(const encoder *, const void *, void *, size_t, watch *)
    void encoder_free(encoder *)


cdef class Checks:
    """The ``checks`` of ``vandermonde.h``. A call gives the syndromes of each word."""

    cdef checks c
    cdef object owners  # of the memory that the struct points into

    def __cinit__(self, Field field, points, multipliers, count, bits):
        self.owners = field, points, multipliers
        succeed(checks_init(&self.c, &field.c, len(points), count, address(points), address(multipliers), bits))

    def __dealloc__(self):
        table_free(&self.c.matrix)

    def __call__(self, words):
        cdef size_t i
        cdef size_t count = len(words)
        words = padded(words)
        out = blank((count, self.c.count))
        cdef Watch w = Watch()
        cdef elt *to = address(out)
        cdef elt *values = address(words)
        with nogil:
            for i in range(count):
                if w.c.stopped:
                    break
                syndromes(&self.c, values + i * self.c.length, to + i * self.c.count, &w.c)
        w.finish(SUCCESS)
        return out


cdef class Support:
    """The ``support`` of ``vandermonde.h``. A call gives the values of each polynomial."""

    cdef support c
    cdef object owners  # of the memory that the struct points into

    def __cinit__(self, Field field, points, terms):
        self.owners = field, points
        succeed(support_init(&self.c, &field.c, len(points), terms, address(points)))

    def __dealloc__(self):
        table_free(&self.c.powers)

    def __call__(self, polynomials):
        cdef size_t i, count, terms
        count, terms = polynomials.shape
        polynomials = padded(polynomials)
        out = blank((count, self.c.length))
        cdef Watch w = Watch()
        cdef elt *to = address(out)
        cdef elt *coefficients = address(polynomials)
        with nogil:
            for i in range(count):
                if interrupted(&w.c, terms * self.c.length):
                    break
                evaluate_everywhere(&self.c, coefficients + i * terms, terms, to + i * self.c.length, &w.c)
        w.finish(SUCCESS)
        return out


cdef bint only_copies(count, values, width) except -1:
    """Whether a projection reads one byte and leaves it as it is, in a build that can gather bytes."""
    if count != 1 or width != 1 or sizeof(elt) != sizeof(uint32_t):
        return False
    return numpy.array_equal(values, numpy.arange(len(values)))


cdef class Decoder:
    """See ``decode.h``, and :class:`sage_qbch.kernel.decoding.DecoderPlan` for the arguments."""

    cdef decoder c
    cdef row_plan *rows
    cdef projection *projections
    cdef family_plan *families
    cdef lift_term *lifts
    cdef object owners  # of the memory that the struct points into

    def __cinit__(self, Field field, plan, list row_checks, width):
        self.owners = field, plan, row_checks
        self.c.field = &field.c
        self.c.blocks = len(plan.points[0])
        self.c.block_size = plan.block_size
        self.c.q = plan.q % 2**64  # a symbol of 64 bits is never one digit of several
        self.c.width = width
        self.c.up = address(plan.up)
        self.c.down = address(plan.down)
        self.c.least_redundancy = min([row.redundancy for row in plan.rows])
        self.c.most_redundancy = max([row.redundancy for row in plan.rows])
        self.c.collaborative_radius = plan.collaborative_radius
        self.set_rows(plan, row_checks)
        self.set_families(plan)
        self.set_lifts(plan)

    cdef set_rows(self, plan, list row_checks):
        """Write out the rows, with the projections of all of them in one array."""
        self.rows = <row_plan *>zeroed(len(plan.rows), sizeof(row_plan))
        self.c.rows = self.rows
        self.c.row_count = len(plan.rows)
        projection_count = sum([len(row.projections) for row in plan.rows])
        self.projections = <projection *>zeroed(projection_count, sizeof(projection))

        cdef projection *following = self.projections
        cdef size_t r
        for r, row in enumerate(plan.rows):
            self.rows[r].family = row.family
            self.rows[r].checks = &(<Checks?>row_checks[r]).c
            self.rows[r].projections = following
            self.rows[r].projection_count = len(row.projections)
            for first, count, coefficient, values in row.projections:
                following.first = first
                following.count = count
                following.coefficient = coefficient
                following.values = address(values)
                following.copies = only_copies(count, values, self.c.width)
                following += 1

    cdef set_families(self, plan):
        """Write out the points of each family, and find its rows."""
        self.families = <family_plan *>zeroed(len(plan.points), sizeof(family_plan))
        self.c.families = self.families
        self.c.family_count = len(plan.points)

        cdef size_t g, r
        cdef size_t locator_terms = self.c.least_redundancy + 1
        for g, points in enumerate(plan.points):
            succeed(support_init(&self.families[g].support, self.c.field, len(points), locator_terms, address(points)))
        for r in range(self.c.row_count):
            g = self.rows[r].family
            if self.families[g].row_count == 0:
                self.families[g].first_row = r
            self.families[g].row_count += 1

    cdef set_lifts(self, plan):
        """Write out the terms of the lift, and note whether they leave a row out."""
        self.lifts = <lift_term *>zeroed(len(plan.lifts), sizeof(lift_term))
        self.c.lifts = self.lifts
        self.c.lift_count = len(plan.lifts)

        cdef size_t i
        lifted_rows = set()
        for i, (row, exponent, coefficients) in enumerate(plan.lifts):
            self.lifts[i] = lift_term(row, exponent, address(coefficients))
            lifted_rows.add(row)
        self.c.recheck = len(lifted_rows) < len(plan.rows)

    def __dealloc__(self):
        for g in range(self.c.family_count):
            table_free(&self.families[g].support.powers)
        free(self.rows)
        free(self.projections)
        free(self.families)
        free(self.lifts)

    def run(self, uint8_t[:, ::1] words, const uint8_t[:, ::1] erased, int32_t[::1] corrected):
        """Correct the words in place, and write what ``decode_words`` says of each. ``erased`` may be ``None``."""
        cdef Watch w = Watch()
        cdef const uint8_t *flags = NULL
        if erased is not None:
            flags = &erased[0, 0]
        with nogil:
            status = decode_words(&self.c, &words[0, 0], flags, words.shape[0], &corrected[0], &w.c)
        w.finish(status)


cdef class Encoder:
    """See ``encode.h``."""

    cdef encoder c
    cdef Field field

    def __cinit__(self, Field field, blocks, width, degrees, first_remainders):
        self.field = field
        succeed(encoder_init(&self.c, &field.c, blocks, len(degrees), width, <uint32_t *>start(degrees),
                             address(first_remainders)))

    def __dealloc__(self):
        encoder_free(&self.c)

    def run(self, const uint8_t[:, ::1] messages, uint8_t[:, ::1] words):
        """Write the codeword of each message."""
        cdef Watch w = Watch()
        with nogil:
            status = encode_words(&self.c, &messages[0, 0], &words[0, 0], words.shape[0], &w.c)
        w.finish(status)
