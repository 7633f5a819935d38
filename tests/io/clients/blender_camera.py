"""Run inside Blender: imports a glTF file and prints its camera's pose at each whole second."""

import json
import sys

import bpy
import numpy

setattr(numpy, "bool", bool)  # Blender 3.4's importer uses a name that NumPy has dropped.

file, seconds = sys.argv[sys.argv.index("--") + 1:]
bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_scene.gltf(filepath=file)
scene = bpy.context.scene
camera = next(thing for thing in scene.objects if thing.type == "CAMERA")
poses = []
for second in range(int(seconds)):
    scene.frame_set(second * scene.render.fps)
    position, q, _ = camera.matrix_world.decompose()
    poses.append([*position, q.x, q.y, q.z, q.w])
print("RESULT", json.dumps(poses))
