"""Audits a DXF file, then prints each entity's kind and colour, and one line of points for each."""
import sys

import ezdxf
from ezdxf import path

document = ezdxf.readfile(sys.argv[1])
audit = document.audit()
assert not audit.errors and not audit.fixes, [fault.message for fault in audit.errors + audit.fixes]
assert document.dxfversion == "AC1009" or document.units == ezdxf.units.MM
entities = list(document.modelspace())
assert all(entity.dxf.layer in document.layers for entity in entities)
print(*(f"{entity.dxftype()}:{entity.dxf.color}" for entity in entities))
for entity in entities:
    print(*(f"{point.x} {point.y}" for point in path.make_path(entity, segments=64).flattening(1e-4)))
