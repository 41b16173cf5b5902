"""How often known traffic in disguise is read right, is asked about, or is misread in silence.

python -m benchmarks.misreading
"""

from collections import Counter

from tests.files.reading.disguises import outcomes

SEEDS = range(200_000, 201_000)  # the reader was not tuned on these


def main() -> None:
    print("| Files | Right, with no doubt | A doubt or a refusal | Other traffic in silence |")
    print("|---|--:|--:|--:|")
    for title, clean in (("disguised", False), ("clean", True)):
        counts = Counter(outcomes(SEEDS, clean=clean).values())
        shares = (f"{100 * counts[each] / len(SEEDS):.1f} %" for each in ("right", "asks", "wrong"))
        print(f"| {len(SEEDS):,} {title} | {' | '.join(shares)} |", flush=True)


if __name__ == "__main__":
    main()
