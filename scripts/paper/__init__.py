"""The parts of scripts/study: the published figures, the runs, and the page made from them."""
