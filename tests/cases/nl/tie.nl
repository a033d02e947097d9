g3 1 1 0	# maximise 2a + 2b + 3c + 7;  a + b + c + 1 <= 5;  a - b >= -5;  a, b >= 0;  c <= 1
 3 2 1 0 0	# variables, constraints, objectives, ranges, equations
 0 0	# nonlinear constraints, objectives
 0 0	# network constraints: nonlinear, linear
 0 0 0	# nonlinear variables in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arithmetic, flags
 0 0 0 0 0	# discrete variables
 5 3	# nonzeros in the Jacobian, gradients
 0 0	# longest names: constraints, variables
 0 0 0 0 0	# common expressions
C0
n1
C1
n0
O0 1
n7
r
1 5
2 -5
b
2 0
2 0
1 1
k2
2
4
J0 3
0 1
1 1
2 1
J1 2
0 1
1 -1
G0 3
0 2
1 2
2 3
