enable_recursion.

head_pred(load,2).
body_pred(first,2).
body_pred(rest,2).
body_pred(empty,1).
body_pred(weight,2).
body_pred(zero,1).
body_pred(add,3).

type(load,(list,number)).
type(first,(list,parcel)).
type(rest,(list,list)).
type(empty,(list,)).
type(weight,(parcel,number)).
type(zero,(number,)).
type(add,(number,number,number)).

direction(load,(in,out)).
direction(first,(in,out)).
direction(rest,(in,out)).
direction(empty,(in,)).
direction(weight,(in,out)).
direction(zero,(out,)).
direction(add,(in,in,out)).
