# Bindings for a field and its arrays. Callers have checked shapes and symbols.

from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free

import numpy

from .threads import heartbeat


cdef extern from "field.h" nogil:
    enum: SLACK, SUCCESS
    ctypedef uint64_t elt  # or narrower: Cython leaves the size of an outside type to C
    ctypedef struct gf:
        pass
    ctypedef struct watch:
        int (*should_stop)(void *) noexcept nogil
        void *argument
        int stopped
    int interrupted(watch *, size_t)
    int gf_init(gf *, elt, uint32_t, const elt *, int)
    void gf_free(gf *)

cdef extern from "linear.h" nogil:
    ctypedef enum operation:
        pass
    ctypedef struct linear_map:
        size_t columns
    void elementwise(const gf *, operation, elt *, const elt *, size_t, watch *)
    void add_products(const gf *, elt *, const elt *, const elt *, size_t, size_t, size_t, size_t, watch *)
    void echelonise(const gf *, elt *, size_t, size_t, size_t, size_t, int64_t *, watch *)
    int linear_map_init(linear_map *, const gf *, const void *, int, size_t, size_t, watch *)
    int linear_map_apply(const linear_map *, const elt *, size_t, size_t, elt *, watch *)
    void linear_map_free(linear_map *)

cdef extern from "additive_fft.h" nogil:
    void additive_fft(const gf *, elt *, size_t, size_t, size_t, watch *)
    void inverse_additive_fft(const gf *, elt *, size_t, size_t, watch *)

cdef extern from "polynomials.h" nogil:
    void add_convolution(const gf *, elt *, const elt *, size_t, const elt *, size_t, size_t, watch *)
    void divide_by_monic(const gf *, elt *, size_t, const elt *, size_t, size_t, watch *)
    int reduce_rows(const gf *, elt *, size_t, size_t, size_t, const int64_t *, int64_t *, int64_t *, watch *)


ELEMENT = numpy.dtype(f"u{sizeof(elt)}")


cdef int succeed(int status) except -1:
    """Raise unless a C function has found its memory."""
    if status != SUCCESS:
        raise MemoryError
    return 0


cdef void *zeroed(size_t count, size_t size) except NULL:
    """Allocate an array of zeros, which may be empty. The caller frees it."""
    cdef void *memory = calloc(count + 1, size)
    if memory == NULL:
        raise MemoryError
    return memory


cdef void *start(array) except? NULL:
    """Return where a contiguous array begins. The caller keeps it alive."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_SIMPLE)
    cdef void *first = view.buf
    PyBuffer_Release(&view)
    return first


cdef elt *address(array) except? NULL:
    """Return where a contiguous array of elements begins."""
    return <elt *>start(array)


cdef blank(tuple shape):
    """Return zeros, with the slack that vector code needs."""
    cdef size_t size = 1
    for side in shape:
        size *= <size_t>side
    return numpy.zeros(size + SLACK, ELEMENT)[:size].reshape(shape)


cdef padded(values):
    """Return a copy in the type of the elements, with the slack that vector code needs."""
    copy = blank(values.shape)
    copy[...] = values
    return copy


cdef class Watch:
    """Stops a C loop on a signal, or when the work of its thread is cancelled."""

    cdef watch c
    cdef object error

    def __cinit__(self):
        self.c.should_stop = should_stop
        self.c.argument = <void *>self

    cdef int finish(self, int status) except -1:
        """Raise what stopped the loop, if anything did."""
        if self.error is not None:
            raise self.error
        return succeed(status)


cdef int should_stop(void *argument) noexcept with gil:
    """Run the signal handlers and the heartbeat, and keep what they raise until the loop has ended."""
    cdef Watch self = <Watch>argument
    try:
        PyErr_CheckSignals()
        heartbeat()
        return 0
    except BaseException as error:
        self.error = error
        return 1


cdef class Field:
    """The operations of ``linear.h``, ``polynomials.h`` and ``additive_fft.h``. None changes its arguments."""

    cdef gf c

    def __cinit__(self, p, degree, relations, vectorised):
        relations = numpy.array(relations, dtype=ELEMENT)
        succeed(gf_init(&self.c, p, degree, address(relations), vectorised))

    def __dealloc__(self):
        gf_free(&self.c)

    def elementwise(self, int op, a, b):
        """Apply an ``operation`` to two arrays, which are broadcast."""
        shape = a.shape if a.shape == b.shape else numpy.broadcast(a, b).shape
        out = blank(shape)
        out[...] = a
        other = blank(shape)
        other[...] = b
        cdef Watch w = Watch()
        cdef elt *to = address(out)
        cdef elt *second = address(other)
        cdef size_t size = out.size
        with nogil:
            elementwise(&self.c, <operation>op, to, second, size, &w.c)
        w.finish(SUCCESS)
        return out

    def products(self, a, b):
        """Multiply two stacks of matrices, pair by pair."""
        cdef size_t count = a.shape[0]
        cdef size_t rows = a.shape[1]
        cdef size_t inner = a.shape[2]
        cdef size_t columns = b.shape[2]
        a = padded(a)
        b = padded(b)
        out = blank((count, rows, columns))
        cdef Watch w = Watch()
        cdef elt *to = address(out)
        cdef elt *left = address(a)
        cdef elt *right = address(b)
        with nogil:
            add_products(&self.c, to, left, right, count, rows, inner, columns, &w.c)
        w.finish(SUCCESS)
        return out

    def echelons(self, matrices, size_t eligible):
        """Return the reduced echelon forms of a stack of matrices, and the pivot of each row, or -1."""
        cdef size_t count, rows, columns
        count, rows, columns = matrices.shape
        forms = padded(matrices)
        pivots = numpy.full((count, rows), -1, dtype=numpy.int64)
        cdef Watch w = Watch()
        cdef elt *to = address(forms)
        cdef int64_t *found = <int64_t *>start(pivots)
        with nogil:
            echelonise(&self.c, to, count, rows, columns, eligible, found, &w.c)
        w.finish(SUCCESS)
        return forms, pivots

    def convolutions(self, a, factors):
        """Multiply each polynomial by its own factor, or all of them by a single one."""
        cdef size_t i, count, length, ell
        count, length, ell = a.shape
        cdef size_t terms = factors.shape[2]
        cdef size_t product_length = length + terms - 1
        cdef size_t factor_step = terms * ell * ell if len(factors) > 1 else 0
        a = padded(a)
        factors = padded(factors)
        out = blank((count, product_length, ell))
        cdef Watch w = Watch()
        cdef elt *product = address(out)
        cdef elt *polynomial = address(a)
        cdef elt *factor = address(factors)
        with nogil:
            for i in range(count):
                add_convolution(&self.c, product, polynomial, length, factor, terms, ell, &w.c)
                product += product_length * ell
                polynomial += length * ell
                factor += factor_step
        w.finish(SUCCESS)
        return out

    def divisions(self, a, factors):
        """Divide as :meth:`convolutions` multiplies. Each result is the remainder, and then the quotient."""
        cdef size_t i, count, length, ell
        count, length, ell = a.shape
        cdef size_t terms = factors.shape[2]
        cdef size_t factor_step = terms * ell * ell if len(factors) > 1 else 0
        out = padded(a)
        factors = padded(factors)
        cdef Watch w = Watch()
        cdef elt *polynomial = address(out)
        cdef elt *factor = address(factors)
        with nogil:
            for i in range(count):
                divide_by_monic(&self.c, polynomial, length, factor, terms, ell, &w.c)
                polynomial += length * ell
                factor += factor_step
        w.finish(SUCCESS)
        return out

    def additive_fft(self, columns, size_t bits, bint inverse):
        """Transform each column, which is filled up with zeros."""
        cdef size_t terms, width
        terms, width = columns.shape
        out = blank((<size_t>1 << bits, width))
        out[:terms] = columns
        cdef Watch w = Watch()
        cdef elt *rows = address(out)
        with nogil:
            if inverse:
                inverse_additive_fft(&self.c, rows, bits, width, &w.c)
            else:
                additive_fft(&self.c, rows, bits, terms, width, &w.c)
        w.finish(SUCCESS)
        return out

    def reduced(self, matrix, const int64_t[::1] shifts):
        """Return the weak Popov form of a polynomial matrix, and the pivot and the shifted degree of each row."""
        cdef size_t rows, columns, room
        rows, columns, room = matrix.shape
        form = padded(matrix)
        pivots = numpy.zeros(rows, dtype=numpy.int64)
        degrees = numpy.zeros(rows, dtype=numpy.int64)
        cdef Watch w = Watch()
        cdef elt *to = address(form)
        cdef int64_t *to_pivots = <int64_t *>start(pivots)
        cdef int64_t *to_degrees = <int64_t *>start(degrees)
        with nogil:
            status = reduce_rows(&self.c, to, rows, columns, room, &shifts[0], to_pivots, to_degrees, &w.c)
        w.finish(status)
        return form, pivots, degrees

    def linear_map(self, matrix):
        """Return a function that multiplies vectors by the matrix."""
        return LinearMap(self, numpy.ascontiguousarray(matrix))

    def power_sums(self, points, count):
        """Return a function that gives the first ``count`` syndromes of words, at these points."""
        multipliers = numpy.ones(len(points), ELEMENT)
        return Checks(self, padded(points), multipliers, count, bits=False)

    def evaluation(self, points, terms):
        """Return a function that evaluates polynomials of at most ``terms`` terms at the points."""
        return Support(self, padded(points), terms)


cdef class LinearMap:
    """The ``linear_map`` of ``linear.h``."""

    cdef linear_map c
    cdef Field field

    def __cinit__(self, Field field, matrix):
        self.field = field
        rows, columns = matrix.shape
        cdef Watch w = Watch()
        status = linear_map_init(&self.c, &field.c, start(matrix), matrix.itemsize, rows, columns, &w.c)
        w.finish(status)

    def __dealloc__(self):
        linear_map_free(&self.c)

    def __call__(self, vectors):
        cdef size_t count, length
        count, length = vectors.shape
        vectors = padded(vectors)
        out = blank((count, self.c.columns))
        cdef Watch w = Watch()
        cdef elt *to = address(out)
        cdef elt *left = address(vectors)
        with nogil:
            status = linear_map_apply(&self.c, left, count, length, to, &w.c)
        w.finish(status)
        return out
