g3 1 1 0	# minimise (a + b - 3)^2;  a + b <= 2
 2 1 1 0 0	# variables, constraints, objectives, ranges, equations
 0 1	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 2 0	# nonlinear variables in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arithmetic, flags
 0 0 0 0 0	# discrete variables
 2 2	# nonzeros in the Jacobian, gradients
 0 0	# longest names: constraints, variables
 0 0 0 0 0	# common expressions
C0
n0
O0 0
o5
o54
3
v0
v1
n-3
n2
r
1 2
b
3
3
k1
1
J0 2
0 1
1 1
G0 2
0 0
1 0
