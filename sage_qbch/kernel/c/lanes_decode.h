/* The steps of decode.c, with a word in each lane. Include lanes_shared.h first.
 *
 *   1. compute_syndromes() of every row;
 *   2. locate() the errors of each *team*, which is some rows of one family that look for a locator together;
 *   3. list_positions() at which some team has found a root;
 *   4. forney() there by Forney's formula, and lift_errors() to blocks;
 *   5. write_corrections() in the words, one by one.
 *
 * A loop runs as far as its longest lane needs. A lane that is `lost` is carried along, and changes nothing.
 *
 * Up to half the distance a word has one answer, so any way to find it agrees with decode.c. Beyond that, the lanes
 * take exactly its first attempt, and leave UNSETTLED the words on which its second attempt might succeed. */

/* For fewer words than this, a search in all the lanes takes longer than decode_words() on those alone. */
#define FEWEST_FOR_A_SEARCH 4

typedef struct {
    size_t first_row, row_count;
} team;

typedef struct {
    factor *syndromes;
    lanes is_wrong; /* a mask: some syndrome is not zero */
    /* Of the team that starts at this row. No lane of the locator passes the degree. */
    lanes *locator;
    size_t degree;
    /* The register as it stood when this row last made it longer, times X for each step since then. */
    lanes *saved;
    lanes reach; /* the length that it would give */
    lanes inverse_discrepancy;
} row_state;

typedef struct {
    const lane_decoder *l;
    const decoder *d;
    const lane_field *field;
    row_state *rows;
    size_t terms;        /* room in a polynomial */
    lanes *symbols;      /* of PIECE blocks */
    lanes *values;       /* of each row, at every position */
    lanes *registers;    /* room for the saved ones */
    lanes *evaluators;   /* of the rows of one team */
    lanes *roots;        /* for each tile of positions, a bit for each at which some locator vanishes */
    lanes *roots_before; /* how many the earlier tiles have */
    size_t tiles;
    lanes *positions;  /* the first root of each lane, then the second, and so on; 0 when it has no more */
    lanes root_count;  /* in each lane */
    size_t most_roots; /* in any lane */
    lanes *errors;     /* of each row, at each of the positions */
    lanes *blocks;     /* each symbol of the error, at each of the positions */
} state;

TARGET INLINE lanes product(const lane_field *field, lanes a, lanes b)
{
    factor ready = prepare(field, a);
    return times(field, &ready, b);
}

/* The inverse of 0 is 0. */
TARGET INLINE lanes inverse(const lane_field *field, lanes a) { return look_up(field, field->inverses, a); }

/* Some short vectors in memory: how far it is from one to the next, and from one of their entries to the next. */
typedef struct {
    lanes *first;
    size_t vector_step, entry_step;
} vectors;

/* Writes the images of `count` vectors. Every entry of an image has a term. */
TARGET static void transform(const lane_transform *t, vectors in, vectors out, size_t count)
{
    for (size_t i = 0; i < t->count; i++) {
        const map term_map = ((const map *)t->maps)[i];
        const lanes *from = in.first + t->terms[i].from * in.entry_step;
        lanes *to = out.first + t->terms[i].to * out.entry_step;
        bool is_first = i == 0 || t->terms[i - 1].to != t->terms[i].to;
        for (size_t j = 0; j < count; j++) {
            lanes image = apply(&term_map, from[j * in.vector_step]);
            to[j * out.vector_step] = is_first ? image : to[j * out.vector_step] ^ image;
        }
    }
}

/* Fills s->values. */
TARGET static void project(state *s, const uint8_t *words)
{
    size_t blocks = s->d->blocks;
    size_t size = s->d->block_size;
    for (size_t j = 0; j < blocks; j += PIECE) {
        size_t count = min_size(blocks - j, PIECE);
        read_symbols(words + j * size, blocks * size, count * size, s->symbols);
        vectors symbols = {.first = s->symbols, .vector_step = size, .entry_step = 1};
        vectors values = {.first = s->values + j, .vector_step = 1, .entry_step = blocks};
        transform(&s->l->projection, symbols, values, count);
    }
}

/* Returns the mask of the words that are not codewords. */
TARGET static lanes compute_syndromes(state *s)
{
    const lane_field *field = s->field;
    lanes is_wrong = everywhere(0);
    for (size_t r = 0; r < s->d->row_count; r++) {
        const lane_row *row = &s->l->rows[r];
        size_t checks = s->d->rows[r].checks->count;
        scalars values = {.first = s->values + r * s->d->blocks, .count = s->d->blocks, .step = 1};
        lanes seen = everywhere(0);
        for (size_t column = 0; column < checks; column += TILE) {
            lanes sums[TILE];
            combine(field, &row->checks, column, values, sums);
            for (size_t i = 0; i < min_size(checks - column, TILE); i++) {
                s->rows[r].syndromes[column + i] = prepare(field, sums[i]);
                seen |= sums[i];
            }
        }
        s->rows[r].is_wrong = WHERE(seen != 0);
        is_wrong |= s->rows[r].is_wrong;
    }
    return is_wrong;
}

/* Term n of a polynomial times the syndromes of a row. */
TARGET INLINE lanes convolve(const lane_field *field, const row_state *row, const lanes *polynomial, size_t degree,
                             size_t n)
{
    lanes sum = everywhere(0);
    for (size_t i = 0; i <= min_size(degree, n); i++) sum ^= times(field, &row->syndromes[n - i], polynomial[i]);
    return sum;
}

/* A shift register in each lane. */
typedef struct {
    lanes *connection;
    lanes length;
    size_t longest; /* of the lengths */
    size_t limit;
    lanes lost; /* a mask: it would have passed the limit */
} shift_register;

/* Starts from the polynomial 1. The register that each row has saved is 0. */
TARGET INLINE shift_register start_register(state *s, team t, size_t limit)
{
    lanes *connection = s->rows[t.first_row].locator;
    memset(connection, 0, (limit + 1) * sizeof *connection);
    connection[0] = everywhere(1);
    for (size_t r = t.first_row; r < t.first_row + t.row_count; r++) {
        row_state *row = &s->rows[r];
        size_t steps = s->d->rows[r].checks->count;
        lanes *room = s->registers + r * 2 * s->terms;
        memset(room, 0, (steps + limit + 1) * sizeof *room);
        row->saved = room + steps;
        row->reach = everywhere(0);
        row->inverse_discrepancy = everywhere(1);
    }
    return (shift_register){.connection = connection, .limit = limit};
}

/* Makes the register generate syndrome n of a row too. */
TARGET INLINE void take_syndrome(const lane_field *field, shift_register *current, row_state *row, size_t n)
{
    row->saved--;
    row->reach += 1;
    lanes *connection = current->connection;
    lanes discrepancy = convolve(field, row, connection, current->longest, n);
    lanes is_filled = WHERE(current->length <= everywhere(n));
    lanes changes = WHERE(discrepancy != 0) & is_filled & ~current->lost;
    if (!any(changes)) return;

    current->lost |= changes & WHERE(row->reach > everywhere(current->limit));
    changes &= ~current->lost;
    lanes grows = changes & WHERE(row->reach > current->length);
    lanes old_length = current->length;
    current->length = choose(grows, row->reach, old_length);
    current->longest = largest(current->length, current->longest);

    factor ratio = prepare(field, changes & product(field, discrepancy, row->inverse_discrepancy));
    lanes *saved = row->saved;
    for (size_t i = 0; i <= current->longest; i++) {
        lanes old = connection[i];
        connection[i] = old ^ times(field, &ratio, saved[i]);
        saved[i] = choose(grows, old, saved[i]);
    }
    if (!any(grows)) return;
    row->reach = choose(grows, old_length, row->reach);
    row->inverse_discrepancy = choose(grows, inverse(field, discrepancy), row->inverse_discrepancy);
}

/* berlekamp_massey() of berlekamp_massey.c, step for step: of several shortest registers, it has to find the same. */
TARGET static shift_register berlekamp_massey_in_lanes(state *s, team t, size_t limit)
{
    shift_register current = start_register(s, t, limit);
    for (size_t left = s->d->most_redundancy; left > 0; left--)
        for (size_t r = t.first_row; r < t.first_row + t.row_count; r++) {
            size_t checks = s->d->rows[r].checks->count;
            if (left <= checks) take_syndrome(s->field, &current, &s->rows[r], checks - left);
        }
    return current;
}

/* How many of the low eight bits are set. */
TARGET INLINE lanes count_bits(lanes bits)
{
    lanes pairs = bits - ((bits >> 1) & 0x55);
    lanes nibbles = (pairs & 0x33) + ((pairs >> 2) & 0x33);
    return (nibbles + (nibbles >> 4)) & 0x0f;
}

/* Adds the roots of a locator to s->roots, and returns how many it has. */
TARGET static lanes mark_roots(state *s, size_t family, const lanes *locator, size_t degree)
{
    scalars coefficients = {.first = locator, .count = degree + 1, .step = 1};
    lanes count = everywhere(0);
    for (size_t tile = 0; tile < s->tiles; tile++) {
        lanes values[TILE];
        combine(s->field, &s->l->families[family].powers, tile * TILE, coefficients, values);
        lanes roots = everywhere(0);
        for (size_t i = 0; i < TILE; i++) roots |= WHERE(values[i] == 0) & everywhere(1 << i);
        s->roots[tile] |= roots;
        count += count_bits(roots);
    }
    return count;
}

/* What a team has found in each lane: so many positions, unless it is lost. */
typedef struct {
    lanes count, lost;
} finding;

/* Looks for at most `limit` positions that explain the syndromes of a team, and marks them. */
TARGET static finding locate(state *s, team t, size_t limit)
{
    shift_register found = berlekamp_massey_in_lanes(s, t, limit);
    s->rows[t.first_row].degree = found.longest;
    if (!any(~found.lost & found.length)) return (finding){.count = found.length, .lost = found.lost};
    lanes roots = mark_roots(s, s->d->rows[t.first_row].family, found.connection, found.longest);
    return (finding){.count = roots, .lost = found.lost | WHERE(roots != found.length)};
}

/* The teams are the rows, or else the families. */
INLINE size_t team_count(const state *s) { return s->l->strategy == ROW_BY_ROW ? s->d->row_count : s->d->family_count; }

INLINE team team_at(const state *s, size_t i)
{
    if (s->l->strategy == ROW_BY_ROW) return (team){.first_row = i, .row_count = 1};
    return (team){.first_row = s->d->families[i].first_row, .row_count = s->d->families[i].row_count};
}

/* Lets each team go up to half its distance. Returns the mask of the words that are lost. */
TARGET static lanes locate_in_each_team(state *s)
{
    lanes lost = everywhere(0);
    for (size_t i = 0; i < team_count(s) && any(~lost); i++) {
        team t = team_at(s, i);
        size_t half = s->d->rows[t.first_row].checks->count / 2;
        lost |= locate(s, t, min_size(half, s->l->most_positions)).lost;
    }
    return lost;
}

/* Lets the first family go beyond that. As in decode.c, it may not have more unknowns than equations. */
TARGET static lanes locate_in_first_family(state *s)
{
    team t = team_at(s, 0);
    finding found = locate(s, t, s->l->most_positions);
    uint32_t equations[LANES] = {0};
    uint32_t unknowns[LANES];
    for (size_t i = 0; i < LANES; i++) unknowns[i] = lane_of(&found.count, i);
    for (size_t r = t.first_row; r < t.first_row + t.row_count; r++) {
        uint32_t checks = (uint32_t)s->d->rows[r].checks->count;
        for (size_t i = 0; i < LANES; i++) {
            uint32_t takes_part = lane_of(&s->rows[r].is_wrong, i) & 1;
            equations[i] += takes_part * checks;
            unknowns[i] += takes_part * lane_of(&found.count, i);
        }
    }
    lane is_guess[LANES];
    for (size_t i = 0; i < LANES; i++) is_guess[i] = unknowns[i] > equations[i];
    lanes guesses;
    memcpy(&guesses, is_guess, sizeof guesses);
    return found.lost | WHERE(guesses != 0);
}

/* The number of the only bit that is set, among the low eight. */
TARGET INLINE lanes number_of_bit(lanes bit)
{
    return (WHERE((bit & 0xf0) != 0) & 4) | (WHERE((bit & 0xcc) != 0) & 2) | (WHERE((bit & 0xaa) != 0) & 1);
}

/* The mask of the lanes that have a root number k. */
TARGET INLINE lanes has_root(const state *s, size_t k) { return WHERE(s->root_count > everywhere(k)); }

/* Turns the marks into positions. Returns `lost`, and with it the words that have too many. */
TARGET static lanes list_positions(state *s, lanes lost)
{
    lanes count = everywhere(0);
    for (size_t tile = 0; tile < s->tiles; tile++) {
        s->roots_before[tile] = count;
        count += count_bits(s->roots[tile]);
    }
    lost |= WHERE(count > everywhere(s->l->most_positions));
    s->root_count = count & ~lost;
    s->most_roots = largest(s->root_count, 0);

    /* Root k is in the last tile that has k roots before it. If none has, it shares a tile with root k - 1. */
    lanes tile_start = everywhere(0);
    lanes roots_left = everywhere(0);
    for (size_t k = 0; k < s->most_roots; k++) {
        lanes start = everywhere(0);
        for (size_t tile = 0; tile < s->tiles; tile++) {
            lanes moves_here = WHERE(s->roots_before[tile] == everywhere(k));
            tile_start = choose(moves_here, start, tile_start);
            roots_left = choose(moves_here, s->roots[tile], roots_left);
            start += TILE;
        }
        lanes lowest = roots_left & -roots_left;
        roots_left ^= lowest;
        s->positions[k] = has_root(s, k) & (tile_start + number_of_bit(lowest));
    }
    return lost;
}

/* Gives a later family the locator of the positions. Returns the mask of the words that they do not explain there. */
TARGET static lanes follow_first_family(state *s, size_t g)
{
    const lane_field *field = s->field;
    team t = team_at(s, g);
    size_t degree = s->most_roots;
    lanes *locator = s->rows[t.first_row].locator;
    s->rows[t.first_row].degree = degree;
    locator[0] = everywhere(1);
    for (size_t k = 0; k < degree; k++) {
        lanes inverse_point = look_up(field, s->l->families[g].inverse_points, s->positions[k]);
        factor point = prepare(field, has_root(s, k) & inverse(field, inverse_point));
        locator[k + 1] = everywhere(0);
        for (size_t i = k + 1; i > 0; i--) locator[i] ^= times(field, &point, locator[i - 1]);
    }

    lanes residual = everywhere(0);
    for (size_t r = t.first_row; r < t.first_row + t.row_count; r++)
        for (size_t n = 0; n < s->d->rows[r].checks->count; n++)
            residual |= ~has_root(s, n) & convolve(field, &s->rows[r], locator, degree, n);
    return WHERE(residual != 0);
}

/* The sum of polynomial[first + 2 i] * square^i. */
TARGET INLINE lanes every_other_term(const lane_field *field, const lanes *polynomial, size_t degree, size_t first,
                                     const factor *square)
{
    lanes sum = everywhere(0);
    for (size_t left = (degree + 2 - first) / 2; left > 0; left--)
        sum = times(field, square, sum) ^ polynomial[first + 2 * (left - 1)];
    return sum;
}

/* Forney's formula for the rows of a team: at an inverse point z, the error times its multiplier is the evaluator over
 * z times the derivative of the locator. In characteristic 2 that denominator is the odd part of the locator. */
TARGET static void forney(state *s, team t)
{
    const lane_field *field = s->field;
    const lanes *locator = s->rows[t.first_row].locator;
    size_t degree = s->rows[t.first_row].degree;
    const void *inverse_points = s->l->families[s->d->rows[t.first_row].family].inverse_points;
    size_t rows = s->d->row_count;

    for (size_t r = 0; r < t.row_count; r++)
        for (size_t n = 0; n < degree; n++)
            s->evaluators[r * s->terms + n] = convolve(field, &s->rows[t.first_row + r], locator, degree, n);

    for (size_t k = 0; k < s->most_roots; k++) {
        lanes inverse_point = look_up(field, inverse_points, s->positions[k]);
        factor z = prepare(field, inverse_point);
        factor square = prepare(field, times(field, &z, inverse_point));
        lanes odd = times(field, &z, every_other_term(field, locator, degree, 1, &square));
        lanes is_root = has_root(s, k);
        if (team_count(s) > 1) is_root &= WHERE(every_other_term(field, locator, degree, 0, &square) == odd);
        factor scale = prepare(field, is_root & inverse(field, odd));

        for (size_t r = 0; r < t.row_count; r++) {
            const lanes *evaluator = s->evaluators + r * s->terms;
            lanes value = everywhere(0);
            for (size_t n = degree; n > 0; n--) value = times(field, &z, value) ^ evaluator[n - 1];
            lanes divisor = look_up(field, s->l->rows[t.first_row + r].divisors, s->positions[k]);
            s->errors[k * rows + t.first_row + r] = product(field, divisor, times(field, &scale, value));
        }
    }
}

/* Fills s->blocks. Returns the mask of the words in which the errors of the rows are not those of any block. */
TARGET static lanes lift_errors(state *s)
{
    size_t rows = s->d->row_count;
    vectors errors = {.first = s->errors, .vector_step = rows, .entry_step = 1};
    vectors blocks = {.first = s->blocks, .vector_step = s->d->block_size, .entry_step = 1};
    vectors projected = {.first = s->values, .vector_step = rows, .entry_step = 1};
    transform(&s->l->lift, errors, blocks, s->most_roots);
    transform(&s->l->projection, blocks, projected, s->most_roots);
    lanes difference = everywhere(0);
    for (size_t i = 0; i < s->most_roots * rows; i++) difference |= s->errors[i] ^ s->values[i];
    return WHERE(difference != 0);
}

/* Adds the blocks in one lane to its word. */
INLINE void correct_word(const state *s, size_t i, uint8_t *restrict word)
{
    size_t size = s->d->block_size;
    for (size_t h = 0; h < size; h++)
        for (size_t k = 0; k < s->most_roots; k++)
            word[lane_of(&s->positions[k], i) * size + h] ^= (uint8_t)lane_of(&s->blocks[k * size + h], i);
}

/* Corrects the words that are not lost, and returns the number of blocks changed in each. */
TARGET static lanes write_corrections(state *s, lanes lost, uint8_t *words, size_t count)
{
    size_t size = s->d->block_size;
    lanes changed = everywhere(0);
    for (size_t k = 0; k < s->most_roots; k++) {
        lanes seen = everywhere(0);
        for (size_t h = 0; h < size; h++) {
            s->blocks[k * size + h] &= ~lost;
            seen |= s->blocks[k * size + h];
        }
        changed += WHERE(seen != 0) & 1;
    }
    for (size_t i = 0; i < count; i++) correct_word(s, i, words + i * s->d->blocks * size);
    return changed;
}

/* The mask of the lost words that decode.c might yet correct. With one family, that takes a row that finds some
 * position by itself. */
TARGET static lanes unsettled_among(state *s, lanes lost)
{
    if (s->d->family_count > 1 || count_lanes(lost) < FEWEST_FOR_A_SEARCH) return lost;

    lanes has_a_lead = everywhere(0);
    for (size_t r = 0; r < s->d->row_count; r++) {
        size_t half = s->d->rows[r].checks->count / 2;
        finding found = locate(s, (team){.first_row = r, .row_count = 1}, min_size(half, s->l->most_positions));
        has_a_lead |= ~found.lost & WHERE(found.count != 0);
    }
    return lost & has_a_lead;
}

/* Steps 2 to 4. Returns the mask of the words that are lost. */
TARGET static lanes find_blocks(state *s)
{
    bool collaborates = s->l->strategy == COLLABORATIVELY;
    memset(s->roots, 0, s->tiles * sizeof *s->roots);
    lanes lost = collaborates ? locate_in_first_family(s) : locate_in_each_team(s);
    lost = list_positions(s, lost);
    if (collaborates)
        for (size_t g = 1; g < s->d->family_count; g++) lost |= follow_first_family(s, g);
    if (!s->most_roots) return lost;
    for (size_t i = 0; i < team_count(s); i++) forney(s, team_at(s, i));
    return lost | lift_errors(s);
}

/* Corrects up to LANES words, whose values are in the state. */
TARGET static void decode_lanes(state *s, uint8_t *words, size_t count, int32_t *corrected)
{
    lanes is_wrong = compute_syndromes(s);
    size_t fewest = s->l->strategy == ROW_BY_ROW ? 1 : FEWEST_FOR_A_SEARCH;
    if (count_lanes(is_wrong) < fewest) {
        for (size_t i = 0; i < count; i++) corrected[i] = lane_of(&is_wrong, i) ? UNSETTLED : 0;
        return;
    }
    lanes lost = find_blocks(s);
    lanes changed = write_corrections(s, lost, words, count);
    for (size_t i = 0; i < count; i++) corrected[i] = lane_of(&lost, i) ? FAILED : lane_of(&changed, i);
    if (s->l->strategy != COLLABORATIVELY || !any(lost)) return;

    lanes unsettled = unsettled_among(s, lost);
    for (size_t i = 0; i < count; i++)
        if (lane_of(&unsettled, i)) corrected[i] = UNSETTLED;
}

/* Allocates the arrays of the state. */
static void lay_out(state *s, arena *memory)
{
    const decoder *d = s->d;
    size_t rows = d->row_count;
    size_t most = s->l->most_positions;
    s->terms = d->most_redundancy + 1;
    s->tiles = ceiling_quotient(d->blocks, TILE);
    s->rows = reserve(memory, rows, sizeof *s->rows);
    s->symbols = reserve(memory, PIECE * d->block_size, sizeof(lanes));
    s->values = reserve(memory, rows * d->blocks, sizeof(lanes));
    s->registers = reserve(memory, rows * 2 * s->terms, sizeof(lanes));
    s->evaluators = reserve(memory, rows * s->terms, sizeof(lanes));
    s->roots = reserve(memory, s->tiles, sizeof(lanes));
    s->roots_before = reserve(memory, s->tiles, sizeof(lanes));
    s->positions = reserve(memory, most, sizeof(lanes));
    s->errors = reserve(memory, most * rows, sizeof(lanes));
    s->blocks = reserve(memory, most * d->block_size, sizeof(lanes));
    factor *syndromes = reserve(memory, rows * s->terms, sizeof(factor));
    lanes *locators = reserve(memory, rows * s->terms, sizeof(lanes));
    for (size_t r = 0; r < rows && !memory->is_short; r++) {
        s->rows[r].syndromes = syndromes + r * s->terms;
        s->rows[r].locator = locators + r * s->terms;
    }
}

TARGET static int decode(const lane_decoder *l, uint8_t *words, size_t count, int32_t *corrected, watch *w)
{
    const decoder *d = l->d;
    size_t length = d->blocks * d->block_size;
    size_t work = LANES * length + d->row_count * d->blocks * d->most_redundancy;
    state s = {.l = l, .d = d, .field = &l->field};
    arena memory = {0};
    lay_out(&s, &memory);
    uint8_t *spare = reserve(&memory, readable_bytes(length), 1);
    for (size_t done = 0; done < count && !memory.is_short; done += LANES) {
        if (interrupted(w, work)) break;
        uint8_t *first = words + done * length;
        project(&s, readable(first, count - done, length, spare));
        decode_lanes(&s, first, min_size(count - done, LANES), corrected + done);
    }
    return release(&memory);
}
