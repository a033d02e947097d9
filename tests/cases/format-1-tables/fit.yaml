form: least-squares
matrix: {file: fit-matrix.csv}
target: fit-target.csv
weights: {2: 4}
