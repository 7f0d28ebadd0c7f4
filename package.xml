<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Structural Workbench</name>
  <description>Structural analysis of frames, trusses, slabs and shells, from a sketch to diagrams and a report. Plates need the gmsh executable, which FreeCAD's own bundles include.</description>
  <version>0.1.0</version>
  <date>2026-12-21</date>
  <maintainer email="structural-workbench@example.org">Structural Workbench</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <url type="repository" branch="main">https://example.org/structural-workbench</url>
  <url type="readme">https://example.org/structural-workbench/README.md</url>
  <icon>icons/StructuralWorkbench.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <pythonmin>3.11</pythonmin>
  <depend type="internal">Part</depend>
  <depend type="internal">Sketcher</depend>
  <depend type="internal">FEM</depend>
  <depend type="python">numpy</depend>
  <depend type="python">scipy</depend>
  <depend type="python">matplotlib</depend>
  <tag>structural analysis</tag>
  <tag>frames</tag>
  <tag>slabs</tag>
  <tag>finite elements</tag>
  <content>
    <workbench>
      <name>Structural</name>
      <classname>StructuralWorkbench</classname>
      <subdirectory>./</subdirectory>
      <icon>icons/StructuralWorkbench.svg</icon>
    </workbench>
  </content>
</package>
