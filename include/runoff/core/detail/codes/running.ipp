// Remarks on how a job was asked for.
// clang-format off
RUNOFF_CODE(guessed_keys, note, "A starting review file guesses which columns to read, or the basis. Check them.")
RUNOFF_CODE(unsuited_defaults, warning, "The usual methods do not suit some lines, so a starting review file changes them or leaves them out.")
