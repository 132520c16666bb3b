"""The peers' side of each comparison. A function prepares its input, and returns only the work that is timed."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from manifold3d import Manifold, Mesh64
from OCP import BRepBuilderAPI as build
from OCP import HLRBRep
from OCP.BRep import BRep_Builder
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
from OCP.TopoDS import TopoDS, TopoDS_Shell

from parts import Floats, Part, Quilt

Work = Callable[[], None]

# Toward the viewer and page right, for the top, front and side views.
VIEWPOINTS = [((0, 0, 1), (1, 0, 0)), ((0, -1, 0), (1, 0, 0)), ((1, 0, 0), (0, 1, 0))]


def boundary_model(part: Part) -> Any:
    """An OpenCASCADE shell with shared edges and coplanar triangles merged, as threeview has it after reading."""
    vertices = [build.BRepBuilderAPI_MakeVertex(gp_Pnt(*point)).Vertex() for point in part.points.tolist()]

    @cache
    def edge(start: int, end: int) -> Any:
        if start > end:
            return TopoDS.Edge(edge(end, start).Reversed())
        return build.BRepBuilderAPI_MakeEdge(vertices[start], vertices[end]).Edge()

    builder, shell = BRep_Builder(), TopoDS_Shell()
    builder.MakeShell(shell)
    for corners in part.triangles.tolist():
        wire = build.BRepBuilderAPI_MakeWire(*(edge(*side) for side in pairwise([*corners, corners[0]])))
        builder.Add(shell, build.BRepBuilderAPI_MakeFace(wire.Wire(), True).Face())
    shell.Closed(True)
    unifier = ShapeUpgrade_UnifySameDomain(shell)
    unifier.Build()
    return unifier.Shape()


def projectors() -> list[Any]:
    return [HLRAlgo_Projector(gp_Ax2(gp_Pnt(), gp_Dir(*toward), gp_Dir(*right))) for toward, right in VIEWPOINTS]


def take_lines(drawing: Any) -> None:
    visible, _hidden = drawing.VCompound(), drawing.HCompound()
    if visible.IsNull():
        raise RuntimeError("OpenCASCADE drew nothing")


def exact_hidden_lines(part: Part) -> Work:
    shape = boundary_model(part)

    def work() -> None:
        for projector in projectors():
            remover = HLRBRep.HLRBRep_Algo()
            remover.Add(shape)
            remover.Projector(projector)
            remover.Update()
            remover.Hide()
            take_lines(HLRBRep.HLRBRep_HLRToShape(remover))

    return work


def polygonal_hidden_lines(part: Part) -> Work:
    shape = boundary_model(part)
    BRepMesh_IncrementalMesh(shape, 1.0)

    def work() -> None:
        for projector in projectors():
            remover, drawing = HLRBRep.HLRBRep_PolyAlgo(shape), HLRBRep.HLRBRep_PolyHLRToShape()
            remover.Projector(projector)
            remover.Update()
            drawing.Update(remover)
            take_lines(drawing)

    return work


def split(part: Part, normal: Floats) -> Work:
    solid = Manifold(Mesh64(part.points.copy(), part.triangles.astype(np.uint64)))
    unit = normal / np.linalg.norm(normal)

    def work() -> None:
        # Manifold computes a result only once it is asked about it.
        if any(half.is_empty() for half in solid.split_by_plane(unit, float(unit @ part.middle))):
            raise RuntimeError("Manifold lost a half")

    return work


def coverage_check(quilt: Quilt) -> Work:
    cells = shapely.polygons(quilt.points[quilt.cells])

    def work() -> None:
        if not shapely.coverage_is_valid(cells):
            raise RuntimeError("GEOS finds the mesh faulty")

    return work
