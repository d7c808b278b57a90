/* Distances between two lists of words. */
#include "weights.h"

#include <stdlib.h>

#include "harness.h"

#define LEFT_WORDS 6

/* Counts the pairs, or searches them, on the path of this run. */
static void scan(pairing *p)
{
    REQUIRE(best_level() != LEVEL_PORTABLE);
    REQUIRE(scan_pairs(p, vectorised ? best_level() : LEVEL_PORTABLE, &unwatched) == SUCCESS);
}

/* A position of a plane is set once in four times, so that every plane matters. */
static uint64_t *random_list(size_t planes, size_t limbs, size_t count)
{
    uint64_t *list = allocate(planes * limbs * count, sizeof *list);
    for (size_t i = 0; i < planes * limbs * count; i++) list[i] = random_limb() & random_limb();
    return list;
}

/* The first left and right words differ everywhere. */
static pairing random_pairing(size_t planes, size_t limbs, size_t left_count, size_t right_count)
{
    uint64_t *left = random_list(planes, limbs, left_count);
    uint64_t *right = random_list(planes, limbs, right_count);
    for (size_t limb = 0; limb < limbs; limb++) right[limb * right_count] = ~left[limb * left_count];
    return (pairing){
        .planes = planes,
        .limbs = limbs,
        .filter = limbs,
        .left = left,
        .left_count = left_count,
        .group = left_count,
        .right = right,
        .right_count = right_count,
    };
}

/* Records the number of pairs at each distance. */
static void tally_pairs(pairing p)
{
    size_t places = TALLIES * (p.limbs * LIMB_BITS + 1);
    p.counts = allocate(places, sizeof *p.counts);
    start_counting();
    scan(&p);
    stop_counting();
    RECORD(p.counts, places);
}

/* Records the closest pairs of each group, if they are within a limit. */
static void search_pairs(pairing p, int64_t limit)
{
    size_t groups = p.left_count / p.group;
    p.limits = allocate(groups, sizeof *p.limits);
    for (size_t g = 0; g < groups; g++) p.limits[g] = limit;
    start_counting();
    scan(&p);
    stop_counting();
    RECORD(p.limits, groups);
    RECORD(p.finds, p.find_count);
    free(p.finds);
}

CHECK(distances)
{
    for (size_t planes = 1; planes <= 4; planes++)
        for (size_t limbs = 1; limbs <= 6; limbs++) {
            pairing p = random_pairing(planes, limbs, LEFT_WORDS, 2500 + random_below(100));
            tally_pairs(p);
            p.group = 2;
            search_pairs(p, -1);
            search_pairs(p, INT32_MAX / 2);
            p.strict = true;
            p.filter = 1 + random_below(limbs);
            search_pairs(p, (int64_t)limbs * LIMB_BITS);
        }
}

/* From 1024 limbs on, a distance may pass 16 bits. */
CHECK(longest_distances)
{
    for (size_t limbs = 1023; limbs <= 1024; limbs++) tally_pairs(random_pairing(1, limbs, 2, 70));
}

CHECK(count_search_of_binary_words) { search_pairs(random_pairing(1, 2, 16, 1024), 20); }
CHECK(count_search_of_quaternary_words) { search_pairs(random_pairing(2, 2, 16, 1024), 40); }
CHECK(count_tally_of_binary_words) { tally_pairs(random_pairing(1, 2, 16, 1024)); }
