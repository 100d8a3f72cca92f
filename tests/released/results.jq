# The keys that commit 6978de9 printed for `compare --json --placements`, for its thirteen managers.
.results[] | select(.manager != "buddy_fast") | {manager, trace, pages, unit, heap, failed, peak_pages, rounding_waste, frames_moved,
    peak_live_bytes, utilisation, free_pages, holes, largest_hole, unusable_index, unusable_order, unusable,
    mean_holes, mean_largest_hole, mean_unusable, placements}
