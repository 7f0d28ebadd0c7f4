"""One module for each program that is measured. Each has the same three functions.

`build(description)` makes the program's own model, and `analyse(model)` gets displacements and
element forces for all cases. `answers(output)` turns those into arrays by name, cases first:
`displacements` (nodes × 6), `end_forces` (members × 12, in any signs), and `plate_moments`
(mx + my at each centre, in any sign).
"""
