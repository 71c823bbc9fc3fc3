"""Times the `implicit` library. Reads one JSON job a line on stdin, and answers each with a line on stdout.

Usage: python implicit_peer.py SPLIT.json
"""

import json
import sys
import time
from typing import Any

import numpy as np
import scipy.sparse
import threadpoolctl
from implicit.cpu.als import AlternatingLeastSquares
from implicit.cpu.bpr import BayesianPersonalizedRanking

Matrix = scipy.sparse.csr_matrix
Job = dict[str, Any]
CUTOFF = 5


def to_matrix(pairs: list[list[int]], shape: tuple[int, int]) -> Matrix:
    users, items = np.array(pairs).T
    return Matrix((np.ones(len(pairs), dtype=np.float32), (users, items)), shape=shape)


def ndcg(scores: np.ndarray, train: Matrix, test: Matrix) -> float:
    """Mean NDCG over the users with a test positive, ranking all items but their training positives."""
    scores[train.nonzero()] = -np.inf
    relevant = test.toarray()
    discounts = 1 / np.log2(np.arange(CUTOFF) + 2)
    top = np.argsort(-scores, axis=1)[:, :CUTOFF]
    gained = np.take_along_axis(relevant, top, axis=1) @ discounts
    counts = relevant.sum(axis=1).astype(int)
    ideal = np.cumsum(discounts)[np.minimum(counts, CUTOFF) - 1]
    return float(np.mean((gained / ideal)[counts > 0]))


def fit(job: Job, train: Matrix, test: Matrix) -> dict[str, float]:
    kind = {"bpr": BayesianPersonalizedRanking, "als": AlternatingLeastSquares}[job["method"]]
    model = kind(**job["settings"], iterations=job["epochs"], random_state=job["seed"], num_threads=1)
    epoch_seconds: list[float] = []
    start = time.perf_counter()
    model.fit(train, show_progress=False, callback=lambda _epoch, seconds, *_: epoch_seconds.append(seconds))
    total = time.perf_counter() - start
    return {
        "totalMs": 1000 * total,
        "epochMs": 1000 * float(np.mean(epoch_seconds)),
        "ndcg": ndcg(model.user_factors @ model.item_factors.T, train, test),
    }


def main() -> None:
    threadpoolctl.threadpool_limits(1)
    with open(sys.argv[1], encoding="utf-8") as file:
        split = json.load(file)
    train, test = (to_matrix(split[part], (split["users"], split["items"])) for part in ("train", "test"))
    pairs = np.random.default_rng(1).permutation(split["train"]).tolist()
    kept, valid = (to_matrix(part, train.shape) for part in (pairs[len(pairs) // 5 :], pairs[: len(pairs) // 5]))
    for job in map(json.loads, sys.stdin):
        print(json.dumps(fit(job, kept, valid) if job.get("validate") else fit(job, train, test)), flush=True)


if __name__ == "__main__":
    main()
