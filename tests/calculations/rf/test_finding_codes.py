import re

from calculations.rf import finding_codes

ADVICE = re.compile(r"(^|, )(add|assess|check|confirm|correct|declare|enter|keep|lower|mark|measure|raise|say) ", re.I)
# Their last sentence is filled in by whoever notes them.
COMPLETED = (
    finding_codes.INVALID_INPUT,
    finding_codes.NOT_EXEMPT,
    finding_codes.ASSESSMENT_UNUSABLE,
    finding_codes.GROUP_NEEDS_EVALUATION,
)


def test_a_findings_last_sentence_and_no_other_says_what_to_do():
    for cause in vars(finding_codes).values():
        if isinstance(cause, finding_codes.Cause) and cause not in COMPLETED:
            *facts, advice = cause.message.split(". ")
            assert facts, cause.code
            assert ADVICE.search(advice), cause.code
            assert not any(map(ADVICE.search, facts)), cause.code
