"""Small files of our own, with the quirks of the public libraries' files."""

import io

import openpyxl

import sppbo_core as sp

# A 30 × 40 rectangle, so its distances are known by heart.
CORNERS = [(0, 0), (30, 0), (30, 40), (0, 40)]
RECTANGLE = [[0, 30, 50, 40], [30, 0, 40, 50], [50, 40, 0, 30], [40, 50, 30, 0]]

POINTS_TSP = """NAME: yard
COMMENT: Hof in Köln
TYPE: TSP
DIMENSION: 4
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 30 0
3 30 40
4 0 40
EOF
"""
MATRIX_TSP = """NAME: yard
TYPE: TSP
DIMENSION: 4
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: UPPER_ROW
EDGE_WEIGHT_SECTION
30 50 40
40 50
30
EOF
"""
POINTS_CSV = "name,x,y\nA,0,0\nB,30,0\nC,30,40\nD,0,40\n"
MATRIX_CSV = ",A,B,C,D\nA,0,30,50,40\nB,30,0,40,50\nC,50,40,0,30\nD,40,50,30,0\n"
QAP_DAT = "3\n\n0 1 2\n3 0 4\n5 8 0\n\n0 10 20\n10 0 30\n20 30 0\n"

TEXTS = {
    "points.tsp": POINTS_TSP,
    "matrix.tsp": MATRIX_TSP,
    "points.csv": POINTS_CSV,
    "matrix.csv": MATRIX_CSV,
    "plant.dat": QAP_DAT,
}


def read(name, content, **options):
    data = content.encode() if isinstance(content, str) else content
    return sp.load(name, data=data, **options)


def tsplib(kind, points, n=None):
    nodes = [f"{i} {' '.join(map(str, point))}" for i, point in enumerate(points, 1)]
    head = ["TYPE: TSP", f"DIMENSION: {n or len(points)}", f"EDGE_WEIGHT_TYPE: {kind}"]
    return "\n".join([*head, "NODE_COORD_SECTION", *nodes, "EOF"])


def explicit(form, n, numbers):
    return (
        f"DIMENSION: {n}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {form}\n"
        f"EDGE_WEIGHT_SECTION\n{numbers}\nEOF\n"
    )


def workbook(*sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for i, rows in enumerate(sheets):
        sheet = book.create_sheet() if i else book.active
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()
