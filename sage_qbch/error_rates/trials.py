"""The trials of a simulation. Each depends only on the seed and its number, however they are shared out.

A decoder can learn nothing from the way a trial is set up: the word sent is a random codeword, and what an erased block
holds does not depend on it. Every outcome is checked against the decoder's guarantee.
"""

from __future__ import annotations

import time
from typing import NamedTuple

import numpy as np
from sage.coding.channel import Channel
from sage.coding.decoder import Decoder
from sage.misc.randstate import seed as sage_seed

from ..algorithms.decoding.corrector import FAILED, Corrector, Decoded, by_block, differing_words, regrouped
from ..arrays.words import Words
from ..channels import GaussianChannel
from ..codes.adapters.decoders import answers_of, guarantee_of
from ..codes.base.code import BlockCode
from ..codes.base.structure import Structure
from ..kernel.noise import Random, stream, uniform_symbols
from ..kernel.ratios import Received, bits_of
from ..storage import is_own
from .audit import check_likelihoods, check_outcomes
from .batches import Batch, one_hard_word, one_soft_word, soft_batch
from .bit_errors import MessageBits
from .pairing import gives_ratios, has_bit_errors, runs_on_arrays, takes_ratios

RIGHT, FAILURE, MISCORRECTION = range(3)

_SYMBOLS_IN_A_CHUNK = 2**20
_RATIOS_IN_A_CHUNK = 2**18
_MOST_WORDS_IN_A_CHUNK = 4096
# These tell the random streams of a chunk apart.
_MESSAGES = 1
_FILLING = 2

# What is kept of a trial that went wrong. Its answer "is likelier" than the word sent.
_MISTAKE = np.dtype([("trial", np.int64), ("outcome", np.int8), ("bit_errors", np.int64), ("is_likelier", bool)])


class Task(NamedTuple):
    """The trials of one point whose numbers are from ``start`` to before ``stop``."""

    point: int
    start: int
    stop: int


class Mistakes(NamedTuple):
    """A record for each trial of a task that went wrong, in order, and the time that the task took."""

    records: np.ndarray
    seconds: float


class Trials:
    """Sends words through ``channels[point]`` and decodes them.

    The package's own decoders and channels work on arrays, in chunks that each have random streams of their own. Any
    others get one Sage vector at a time.
    """

    def __init__(self, decoder: Decoder, channels: dict[int, Channel], seed: int, batched: bool | None) -> None:
        self._decoder = decoder
        self._batched = batched
        self._channels = channels
        self._seed = [int(seed < 0), abs(seed)]
        self._is_soft = takes_ratios(decoder)
        self._chunks = {point: _chunk_size(channel) for point, channel in channels.items()}
        self.points_with_bits = {point for point, channel in channels.items() if has_bit_errors(channel, decoder)}
        self._message_bits = MessageBits(decoder.code()) if self.points_with_bits else None
        for point in filter(self._in_arrays, channels):
            self._codewords(point, self._stream(), 1)  # builds the encoder here: Sage cannot run in other threads

    @property
    def _structure(self) -> Structure:
        return self._decoder.code()._structure_

    @property
    def _words(self) -> Words:
        code = self._decoder.code()
        return self._structure.words if isinstance(code, BlockCode) else Words(code.base_field(), int(code.length()))

    def _is_gaussian(self, point: int) -> bool:
        return isinstance(self._channels[point], GaussianChannel)

    def _in_arrays(self, point: int) -> bool:
        return runs_on_arrays(self._decoder, self._channels[point], self._batched)

    def could_be_batched(self, point: int) -> bool:
        """Tell whether the words go one at a time only to keep the counts that a seed has always had."""
        channel = self._channels[point]
        return self._batched is None and not self._in_arrays(point) and runs_on_arrays(self._decoder, channel, True)

    def _stream(self, *numbers: int) -> Random:
        return stream([*self._seed, *numbers])

    def needs_sage(self, point: int) -> bool:
        return not self._in_arrays(point) or "sage" in (self._decoder.backend(), self._structure.gf.backend)

    def end_of_task(self, point: int, start: int, size: int) -> int:
        """Return about ``start + size``, at the end of a chunk where that saves drawing one twice."""
        chunk = self._chunks[point]
        if size < chunk and (self.needs_sage(point) or self._decoder._corrector_.is_slow):
            return start + size
        return ((start + size) // chunk + 1) * chunk

    def __call__(self, point: int, start: int, stop: int) -> Mistakes:
        began = time.perf_counter()
        if self._in_arrays(point):
            size = self._chunks[point]
            chunks = range(start // size, (stop - 1) // size + 1)
            records = [self._try_chunk(point, chunk, start, stop) for chunk in chunks]
        else:
            records = [self._try_word(point, trial) for trial in range(start, stop)]
        return Mistakes(np.concatenate(records), time.perf_counter() - began)

    # On arrays

    def _try_chunk(self, point: int, chunk: int, start: int, stop: int) -> np.ndarray:
        """Return the mistakes among the trials of a chunk whose numbers are from ``start`` to before ``stop``."""
        first = chunk * self._chunks[point]
        part = slice(max(start - first, 0), stop - first)
        send = self._with_gaussian_noise if self._is_gaussian(point) else self._with_block_errors
        batch = send(point, chunk, part)
        answers, found = self._decode(batch)
        outcomes = np.full(len(answers), RIGHT, dtype=np.int8)
        outcomes[differing_words(answers, batch.sent)] = MISCORRECTION
        outcomes[~found] = FAILURE
        return self._mistakes(point, first + part.start, batch, answers, outcomes)

    def _codewords(self, point: int, random: Random, count: int, part: slice = slice(None)) -> np.ndarray:
        """Return a part of ``count`` random codewords."""
        code = self._structure
        messages = uniform_symbols(random, code.gf.order, (count, code.dimension))[part]
        # The counts for a seed depend on the map only where the outcome depends on the codeword.
        is_any_map_good = guarantee_of(self._decoder).commutes and not self._is_gaussian(point)
        encoder = code.message_map if is_any_map_good else code.systematic
        return encoder.encode(messages)

    def _with_gaussian_noise(self, point: int, chunk: int, part: slice) -> Batch:
        size = self._chunks[point]
        degree = self._structure.gf.degree
        sent = self._codewords(point, self._stream(point, chunk, _MESSAGES), size, part)
        bits = np.zeros((size, sent.shape[1] * degree), dtype=np.uint8)
        bits[part] = bits_of(sent, degree)
        ratios = self._channels[point]._noise_.ratios(self._stream(point, chunk), bits)[part]
        return soft_batch(sent, Received(ratios, degree), self._structure.blocks)

    def _with_block_errors(self, point: int, chunk: int, part: slice) -> Batch:
        gf = self._structure.gf
        size = self._chunks[point]
        noise = self._channels[point]._noise_.draw(self._stream(point, chunk), size).part(part)

        # Where the outcome is proved not to depend on the codeword, one serves the whole chunk.
        random = self._stream(point, chunk, _MESSAGES)
        if guarantee_of(self._decoder).commutes:
            sent = np.broadcast_to(self._codewords(point, random, 1), noise.errors.shape)
        else:
            sent = self._codewords(point, random, size, part)
        received = gf.add(sent, noise.errors)
        if noise.erased.any():
            filling = uniform_symbols(self._stream(point, chunk, _FILLING), gf.order, (size, sent.shape[1]))
            is_erased = regrouped(noise.erased, sent.shape[1], sent.shape[1])
            received[is_erased] = filling[part][is_erased]
        return Batch(sent, received, noise)

    def _decode(self, batch: Batch) -> Decoded:
        """Return the answers, with the word as it was received where there is none. This may spoil ``batch.hard``."""
        corrector = self._decoder._corrector_
        if batch.soft and self._is_soft:
            codewords, changed = corrector.decode(batch.soft.ratios)
            return Decoded(codewords, changed != FAILED)
        if corrector.guarantee.is_list:
            return _best_of_lists(corrector, batch)
        return Decoded(batch.hard, corrector.correct(batch.hard, batch.noise.erased) != FAILED)

    # On Sage's vectors

    def _try_word(self, point: int, trial: int) -> np.ndarray:
        code = self._decoder.code()
        channel = self._channels[point]
        words = self._words
        batch = None
        with sage_seed(int(self._stream(point, trial).randint(2**63, dtype=np.int64))):
            sent = code.random_element()
            received = channel(sent)
            if gives_ratios(channel, self._decoder):
                batch = one_soft_word(words, sent, received)
                if not self._is_soft:
                    received = words.symbols.vector(batch.hard[0])
            answers = answers_of(self._decoder, received)
        if any(answer == sent for answer in answers):
            answer = sent
            outcome = RIGHT
        else:
            answer = next((answer for answer in answers if answer in code), None)
            outcome = FAILURE if answer is None else MISCORRECTION

        outcomes = np.array([outcome])
        has_bits_to_count = outcome != RIGHT and point in self.points_with_bits
        if not (has_bits_to_count or is_own(self._decoder)):
            return _records(trial, outcomes)
        batch = batch or one_hard_word(words, sent, received)
        final = batch.hard if answer is None else words.array(answer)[None]
        return self._mistakes(point, trial, batch, final, outcomes)

    # On either

    def _mistakes(self, point: int, first: int, batch: Batch, answers: np.ndarray, outcomes: np.ndarray) -> np.ndarray:
        """Audit the outcomes of the trials from number ``first`` on, and describe those that went wrong."""
        if is_own(self._decoder):
            self._audit(batch, outcomes)
        records = _records(first, outcomes)
        if not len(records):
            return records
        wrong = records["trial"] - first
        if self._message_bits and point in self.points_with_bits:
            records["bit_errors"] = self._message_bits.errors(batch.sent[wrong], answers[wrong])
        if batch.soft and self._is_soft:
            received = Received(batch.soft.ratios[wrong], batch.soft.degree)
            of_sent = received.penalty(batch.sent[wrong])
            of_answers = np.where(outcomes[wrong] == FAILURE, np.inf, received.penalty(answers[wrong]))
            records["is_likelier"] = of_answers < of_sent
            if is_own(self._decoder):
                are_codewords = self._structure.are_codewords(answers[wrong])
                check_likelihoods(self._decoder, batch.noise.wrong_blocks[wrong], of_sent, of_answers, are_codewords)
        return records

    def _audit(self, batch: Batch, outcomes: np.ndarray) -> None:
        words = self._structure.words
        noise = batch.noise
        wrong_blocks = noise.wrong_blocks
        erased_blocks = noise.erased_blocks
        if noise.erased.shape[1] != words.blocks:  # the channel cuts the word in another way than the code
            is_erased = regrouped(noise.erased, words.length, words.blocks)
            is_wrong = by_block(
                (noise.errors != 0) & ~regrouped(noise.erased, words.length, words.length), words.blocks
            )
            # A block that is erased in part and wrong elsewhere counts as either, by how the decoder takes erasures.
            is_clear = ~(is_wrong & is_erased).any(axis=1)
            wrong_blocks = is_wrong.sum(axis=1)[is_clear]
            erased_blocks = is_erased.sum(axis=1)[is_clear]
            outcomes = outcomes[is_clear]
        check_outcomes(self._decoder, wrong_blocks, erased_blocks, outcomes == RIGHT)


def _chunk_size(channel: Channel) -> int:
    """Return how many words share their random streams."""
    if isinstance(channel, GaussianChannel):
        fitting = _RATIOS_IN_A_CHUNK // int(channel.output_space().dimension())
    else:
        fitting = _SYMBOLS_IN_A_CHUNK // int(channel.input_space().dimension())
    return min(max(fitting, 1), _MOST_WORDS_IN_A_CHUNK)


def _records(first: int, outcomes: np.ndarray) -> np.ndarray:
    wrong = np.flatnonzero(outcomes != RIGHT)
    records = np.zeros(len(wrong), dtype=_MISTAKE)
    records["trial"] = first + wrong
    records["outcome"] = outcomes[wrong]
    return records


def _best_of_lists(corrector: Corrector, batch: Batch) -> Decoded:
    """A list stands for the word sent if it has that, and otherwise for its nearest codeword."""
    decoded = Decoded(batch.hard.copy(), np.zeros(len(batch.hard), dtype=bool))
    for i, (word, sent) in enumerate(zip(batch.hard, batch.sent)):
        codewords = corrector.near(word)
        if len(codewords):
            decoded.codewords[i] = sent if (codewords == sent).all(axis=1).any() else codewords[0]
            decoded.found[i] = True
    return decoded
