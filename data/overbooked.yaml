# The orders need more hours than the workshop has. The limit on wood plays no part in that.
name: overbooked
variables: [chairs, tables, stools]
objective:
  linear: {chairs: -30, tables: -70, stools: -10}
bounds:
  lower: {chairs: 0, tables: 8, stools: 0}
constraints:
  - {name: hours, linear: {chairs: 2, tables: 5, stools: 1}, upper: 80}
  - {name: wood, linear: {chairs: 1, tables: 4, stools: 1}, upper: 200}
  - {name: seats, linear: {chairs: 1, tables: -4}, lower: 0}
