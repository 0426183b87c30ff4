gap> a := (1,2,3)(4,5);; b := PermList([2,1]);
(1,2)
gap> gens := [a, b^-1*a];
gap> G := Group(gens,
> (1,6));
