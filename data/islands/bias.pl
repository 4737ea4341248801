% From which island can a traveller reach which? The answer needs recursion.
max_vars(3).
max_body(2).
enable_recursion.

head_pred(reaches,2).
body_pred(ferry,2).
body_pred(lighthouse,1).

type(reaches,(island,island)).
type(ferry,(island,island)).
type(lighthouse,(island,)).
