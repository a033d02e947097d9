form: least-squares
matrix: [[1, 1e-17], [2, 3], [1e-17, 2e-17], [1, 1]]
target: [1, 8, 0, 4]
