"""Pages that belong to other functions, with only the items that navigation reads from them."""

from dataclasses import replace
from operator import itemgetter

from principal_functions.displays.items import Page, stores, toggles

FCS_CHECKOUT = Page(
    "FCS/DED DIS C/O",
    {5: replace(toggles("AVG G ON", "pwrd_flt_nav"), is_on=itemgetter("doing_pwrd_flt_nav"))},
)
"""Major mode 801. The asterisk is the sequencer's reply, as on REL NAV."""

DEORB_MNVR = Page("DEORB MNVR COAST", {9: stores("WT", "wt_disp", 1, 1_000_000)})
"""Major mode 301. OPS 2 takes its mass from this weight, in pounds (STS 83-0006 §4.1.1)."""
