"""The charts behind each result's `plot`. matplotlib is imported when the first is drawn."""
from .lines import errors_by_horizon, fans, matched_responses, paths, responses
from .parameters import posteriors, priors, traces
from .stacks import contributions, variance_shares
from .style import Names, Style

__all__ = ["Names", "Style", "contributions", "errors_by_horizon", "fans", "matched_responses",
           "paths", "posteriors", "priors", "responses", "traces", "variance_shares"]
