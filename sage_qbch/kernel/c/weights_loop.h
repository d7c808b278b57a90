/* The loop over the pairs. weights.c includes it once for each instruction set, with TARGET and NAMED defined. */

/* The first block from j on that has a word within the limit, or else the incomplete block at the end. */
TARGET INLINE size_t NAMED(skip)(const uint64_t *word, const uint64_t *right, shape s, int64_t limit, size_t j,
                                 size_t end)
{
    while (j + BLOCK <= end && !NAMED(distances)(word, right + j, s, limit, NULL)) j += BLOCK;
    return j;
}

/* Writes the distances of a block of right words, which may be incomplete. */
TARGET INLINE void NAMED(measure)(const uint64_t *word, const uint64_t *right, shape s, size_t size, int64_t *distances)
{
    if (size == BLOCK) NAMED(distances)(word, right, s, 0, distances);
    else
        for (size_t h = 0; h < size; h++) distances[h] = distance(word, right + h, s);
}

/* Takes the right words a tile at a time, and passes all the left words by each tile. `word` is room for the limbs
 * that are read of a left word, and `whole` for all of them. */
TARGET INLINE int NAMED(run)(pairing *p, size_t planes, size_t limbs, uint64_t *word, uint64_t *whole, watch *w)
{
    const shape s = {.planes = planes, .limbs = limbs, .all_limbs = p->limbs, .count = p->right_count};
    size_t tile = round_down(TILE_LIMBS / (planes * limbs), BLOCK) + BLOCK;
    size_t watched_work = WATCHED_WORDS / LIMBS_IN_A_STEP * tile * planes * limbs;
    uint64_t *restrict counts = p->counts;
    int64_t distances[BLOCK];
    for (size_t start = 0; start < s.count; start += tile) {
        size_t end = min_size(start + tile, s.count);
        size_t group = 0;
        size_t group_end = p->group;
        for (size_t i = 0; i < p->left_count; i++) {
            if (i % WATCHED_WORDS == 0 && interrupted(w, watched_work)) return SUCCESS;
            if (i == group_end) {
                group++;
                group_end += p->group;
            }
            gather(p, i, s, word);
            for (size_t j = start; j < end; j += BLOCK) {
                if (!counts) j = NAMED(skip)(word, p->right, s, p->limits[group] - p->offset, j, end);
                size_t size = min_size(end - j, BLOCK);
                NAMED(measure)(word, p->right + j, s, size, distances);
                if (counts) {
                    tally(counts, distances, size);
                    continue;
                }
                for (size_t h = 0; h < size; h++) {
                    if (distances[h] + p->offset > p->limits[group]) continue;
                    int status = try_pair(p, i, j + h, s, p->limits[group], whole);
                    if (status != SUCCESS) return status;
                }
            }
        }
    }
    return SUCCESS;
}

/* Short words get loops of constant size, which the compiler unrolls. `scratch` has room for two words. */
TARGET static int NAMED(scan)(pairing *p, uint64_t *scratch, watch *w)
{
    uint64_t short_word[SHORT_LIMBS];
    uint64_t *whole = scratch + p->planes * p->limbs;
#define RUN_IF_SIZED(PLANES, LIMBS)                                                                                    \
    if (p->planes == PLANES && p->filter == LIMBS) return NAMED(run)(p, PLANES, LIMBS, short_word, whole, w)
    RUN_IF_SIZED(1, 1);
    RUN_IF_SIZED(1, 2);
    RUN_IF_SIZED(1, 3);
    RUN_IF_SIZED(1, 4);
    RUN_IF_SIZED(2, 1);
    RUN_IF_SIZED(2, 2);
    RUN_IF_SIZED(2, 3);
    RUN_IF_SIZED(3, 1);
    return NAMED(run)(p, p->planes, p->filter, scratch, whole, w);
}

#undef RUN_IF_SIZED
#undef TARGET
#undef NAMED
