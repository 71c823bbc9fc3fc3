"""Times the `implicit` library. Reads one JSON job a line on stdin, and answers each with a line on stdout.

Usage: python implicit_peer.py SPLIT.json
"""

import json
import sys
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse
import threadpoolctl
from implicit.cpu.als import AlternatingLeastSquares
from implicit.cpu.bpr import BayesianPersonalizedRanking

Matrix = scipy.sparse.csr_matrix
Job = dict[str, Any]
CUTOFF = 5
USERS_AT_ONCE = 200


def to_matrix(pairs: list[list[int]], shape: tuple[int, int]) -> Matrix:
    users, items = np.array(pairs).T
    return Matrix((np.ones(len(pairs), dtype=np.float32), (users, items)), shape=shape)


def ndcg(scores_of: Callable[[np.ndarray], np.ndarray], train: Matrix, test: Matrix) -> float:
    """Mean NDCG over the users with a test positive, ranking all items but their training positives.

    `scores_of` gives the scores of some users.
    """
    users, figures = np.flatnonzero(test.getnnz(axis=1)), []
    discounts = 1 / np.log2(np.arange(CUTOFF) + 2)
    for some in np.array_split(users, len(users) // USERS_AT_ONCE + 1):
        scores, gained = np.array(scores_of(some)), np.zeros(len(some))
        scores[train[some].nonzero()] = -np.inf
        for discount in discounts:
            best = scores.argmax(axis=1)
            gained += discount * np.asarray(test[some, best]).ravel()
            scores[np.arange(len(some)), best] = -np.inf
        figures.extend(gained / np.cumsum(discounts)[np.minimum(test[some].getnnz(axis=1), CUTOFF) - 1])
    return float(np.mean(figures))


def fit(job: Job, train: Matrix, test: Matrix) -> dict[str, float]:
    kind = {"bpr": BayesianPersonalizedRanking, "als": AlternatingLeastSquares}[job["method"]]
    model = kind(**job["settings"], iterations=job["epochs"], random_state=job["seed"], num_threads=1)
    epoch_seconds: list[float] = []
    start = time.perf_counter()
    model.fit(train, show_progress=False, callback=lambda _epoch, seconds, *_: epoch_seconds.append(seconds))
    total = time.perf_counter() - start

    def scores_of(users: np.ndarray) -> np.ndarray:
        return model.user_factors[users] @ model.item_factors.T

    return {
        "totalMs": 1000 * total,
        "epochMs": 1000 * float(np.mean(epoch_seconds)),
        "ndcg": ndcg(scores_of, train, test) if job.get("evaluate", True) else 0.0,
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
