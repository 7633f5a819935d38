# Run inside Godot 3: loads curve.tres, and prints its length and its up vector along it.
extends SceneTree


func _init():
	var curve = load("res://curve.tres")
	var length = curve.get_baked_length()
	var ups = []
	for i in range(1, 10):
		var up = curve.interpolate_baked_up_vector(length * i / 10.0, true)
		ups.append([up.x, up.y, up.z])
	print("RESULT ", JSON.print({"length": length, "name": curve.resource_name, "ups": ups}))
	quit()
