"""`cestea library`: the groups, a list of matches, or one entry ready to paste."""
