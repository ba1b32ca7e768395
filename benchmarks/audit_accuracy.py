"""Sets the audit against the model-labelled slips of the published examples, in both directions.

python benchmarks/audit_accuracy.py [--differences] [--causes]
"""

import argparse
import json
import time
from collections import Counter
from pathlib import Path

import rcdsl

CASES = Path(__file__).resolve().parent.parent / "tests/checks/cases"


def published_cases() -> list[dict]:
    cases = (case for file in sorted(CASES.glob("*.json")) for case in json.loads(file.read_text(encoding="utf-8")))
    return [case for case in cases if case.get("printed")]


def label_of(case: dict, name: str) -> str:
    return "slip" if name in case.get("slips", ()) else "inherited" if name in case.get("inherited", ()) else "neither"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--differences", action="store_true", help="list each figure on which the two disagree")
    parser.add_argument("--causes", action="store_true", help="list each likely cause that is offered")
    args = parser.parse_args()
    counts: Counter[tuple[str, str]] = Counter()
    with_cause, slowest = 0, (0.0, "")
    for case in published_cases():
        title = f"{case['script']}:{case['name']}"
        script = rcdsl.load(case["script"])
        start = time.process_time()
        audit = script.audit(case["given"], case["printed"])
        slowest = max(slowest, (time.process_time() - start, title))
        for name, claim in audit.to_dict()["claims"].items():
            label, status = label_of(case, name), claim["status"]
            counts[label, status] += 1
            with_cause += bool(claim.get("causes"))
            differs = label != status and (label != "neither" or status == "slip")
            if (args.differences and differs) or (args.causes and claim.get("causes")):
                print(f"{title}, labelled {label}: {claim['message']}")

    statuses = ("slip", "inherited", "agrees")
    print(f"\n{'labelled':<12}" + "".join(f"{status:>11}" for status in statuses))
    for label in ("slip", "inherited", "neither"):
        print(f"{label:<12}" + "".join(f"{counts[label, status]:>11}" for status in statuses))
    both = counts["slip", "slip"]
    labelled = sum(count for (label, _), count in counts.items() if label == "slip")
    named = sum(count for (_, status), count in counts.items() if status == "slip")
    print(f"\n{counts.total()} figures in {len(published_cases())} cases")
    print(f"labelled slips that the audit names: {both} of {labelled} ({both / labelled:.0%})")
    print(f"the audit's slips that are labelled: {both} of {named} ({both / named:.0%})")
    print(f"the audit's slips with a likely cause: {with_cause}")
    print(f"slowest audit: {slowest[0]:.2f} s of CPU, {slowest[1]}")


if __name__ == "__main__":
    main()
