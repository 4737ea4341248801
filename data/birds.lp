% Which birds fly? An XHAIL task, whose answer is: flies(A) :- bird(A), not penguin(A).

bird(X) :- penguin(X).
bird(a;b;c).
penguin(d).

#modeh flies(+bird).
#modeb penguin(+bird).
#modeb not penguin(+bird).

#example flies(a).
#example flies(b).
#example flies(c).
#example not flies(d).
