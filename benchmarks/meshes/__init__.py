"""How well the mesh check judges solved models. It needs gmsh and CalculiX: see docs/mesh.md."""
