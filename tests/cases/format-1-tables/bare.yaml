form: least-squares
matrix: bare-matrix.csv
target: bare-target.csv
