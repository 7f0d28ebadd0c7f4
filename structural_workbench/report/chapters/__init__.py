"""The chapters of a report, as blocks that any format can lay out."""
