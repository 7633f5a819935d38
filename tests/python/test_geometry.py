"""Fits, queries and meshes, against closed forms."""

import numpy as np
import pytest
from support import near

import engine_paths as ep


def test_a_clothoid_through_a_regular_polygon_is_its_circle():
    angles = np.arange(8) * np.pi / 4
    path = ep.fit_clothoid(5 * np.column_stack([np.cos(angles), np.sin(angles)]), closed=True).path
    near([path.length, path.max_curvature, path.energy], [10 * np.pi, 0.2, 0.4 * np.pi], 1e-7)
    near(path.stations, 5 * angles, 1e-7)
    near(path.bounds, [(-5, -5, 0), (5, 5, 0)], 1e-7)
    at = path.sample(np.linspace(-40, 40, 9))
    near(at.curvature, -at.position / 25, 1e-7)


@pytest.mark.parametrize("shape", [(), (0,), (1,), (4,), (2, 3)])
def test_answers_have_the_shape_of_the_question(line, shape):
    motion = line.motion()
    distances = np.full(shape, 7)
    points = np.full((*shape, 2), 7)
    assert line.path.sample(distances).position.shape == (*shape, 3)
    assert motion.at_time(distances).orientation.shape == (*shape, 4)
    assert motion.bake().poses(distances).position.shape == (*shape, 3)
    near(line.path.closest(points).gap, distances)
    near(line.path.closest(points, hint=0).distance, distances)
    near(motion.time_at(distances), distances)


def test_any_layout_and_kind_of_number_is_taken(circuit):
    array = np.array(circuit)
    forms = [
        array.astype(np.float32),
        np.asfortranarray(array),
        array.astype(">f8"),
        np.repeat(array, 2, axis=0)[::2],
        array.astype(object),
        ep.Waypoints(circuit),
    ]
    assert {ep.fit_taut(form).path.length for form in forms} == {ep.fit_taut(circuit).path.length}
    path = ep.fit_taut(circuit, closed=np.True_, up=np.array([0, 0, 2])).path
    near(path.sample(np.arange(9.0)[::-3]).position, path.sample([8, 5, 2]).position, 0)


def test_fields_are_given_for_all_for_each_or_by_index(circuit):
    fit = ep.fit_clothoid(
        circuit,
        direction={0: (0, -1), -1: (0, 2, 0)},
        corner={2: True},
        roll=0.1,
        time=[0, None, 4, np.nan, 9],
    )
    near(fit.path.sample([0, fit.path.length]).tangent, [(0, -1, 0), (0, 1, 0)], 1e-7)
    near(fit.path.corners, fit.path.stations[2:3])
    assert fit.waypoints.corner.tolist() == [False, False, True, False, False]
    assert fit.waypoints.replace(time=None).time is None
    near(fit.motion().at_time(4).position, circuit[2])


def test_a_timed_fit_bulges_to_the_side_asked_and_meets_its_times():
    for side, sign in (("left", 1), ("right", -1)):
        fit = ep.fit_timed([(0, 0), (10, 0)], [2, 8], speed=2, bulge={0: side})
        near([fit.speed, fit.path.length, fit.motion().end_time], [2, 12, 8], 1e-7)
        assert sign * fit.path.sample(6).position[1] > 1


def test_a_kept_path_is_appended_to_and_a_warm_start_agrees(circuit):
    flat = np.array(circuit)[:, :2]
    start = ep.fit_taut(flat[:3]).path
    near(ep.fit_taut(flat, keep=start).path.sample(70).position, start.sample(70).position)
    first = ep.fit_clothoid(circuit)
    moved = np.add(circuit, np.eye(5, 3))
    near(
        ep.fit_clothoid(moved, previous=first).path.length, ep.fit_clothoid(moved).path.length, 1e-5
    )


def test_a_setting_that_is_not_honoured_warns_at_the_callers_line(circuit):
    with pytest.warns(ep.PathWarning, match="direction") as heard:
        fit = ep.fit_smooth(circuit, 1.0, direction={1: (1, 0)})
    assert (heard[0].filename, str(heard[0].message)) == (__file__, fit.warnings[0])


def test_edits_and_queries(elbow):
    near(ep.join([elbow.trim(2, 7), elbow.trim(7, 15)]).reverse().sample(0).position, (10, 5, 0))
    near(elbow.transform((0, 0, 1, 1), (0, 0, 3)).sample(5).position, (0, 5, 3))
    near(elbow.closest_to_ray([(4, 1, 9), (9, 6, 9)], (0, 0, -1)).distance, [4, 16], 1e-6)
    gate = elbow.plane_crossings((0, 4), (0, -1))
    near([gate.distance, gate.direction], [[14], [-1]])
    seen = elbow.crossings(elbow.transform(translation=(-5, -5, 2)), seen_along=(0, 0, 1))
    near([seen.first, seen.second, seen.gap], [[5], [15], [2]], 1e-6)
    assert len(elbow.crossings().first) == 0
    place = elbow.to_coordinates((4, -2, 1))
    near([place.distance, place.right, place.above, place.ahead], [4, 2, 1, 0])
    near(elbow.to_world([4, 15], right=2), [(4, -2, 0), (12, 5, 0)])
    bridge = ep.connect(elbow.sample(20), ((30, 20), (1, 0))).path
    near(bridge.sample([0, bridge.length]).tangent, [(0, 1, 0), (1, 0, 0)], 1e-7)


def test_lanes_lines_and_props(elbow):
    lane = elbow.lane(2)
    near([lane.path.length, lane.from_centre(15)], [20 + np.pi, 15 + np.pi], 1e-3)
    near(elbow.lane(-2).folds, [(10, 10)])
    near(elbow.polyline(0.01).distance, [0, 10, 20])
    near(elbow.beziers(0.01).points[1, 3], (10, 10, 0))
    near(elbow.place_along(spacing=6, start=1).position[2], (10, 3, 0))


def test_meshes_follow_a_width_and_a_motions_roll(line):
    road = line.path.ribbon(lambda distance: (1 + distance / 25, 2))
    near((road.origin + road.positions)[-2:], [(100, 5, 0), (100, -2, 0)], 1e-5)
    rolled = line.path.ribbon(2, frames=ep.fit_taut(line.waypoints, roll=np.pi / 6).motion())
    near((rolled.origin + rolled.positions)[:2, 2], [0.5, -0.5], 1e-6)
    prism = line.path.extrude([(-0.5, 0), (0, 1), (0.5, 0)], closed=True)
    near(np.linalg.det(prism.positions[prism.triangles].astype(float)).sum() / 6, 50, 1e-4)


def test_a_relaxed_route_keeps_clear_of_a_grid_or_a_function():
    cells = np.zeros((20, 30), bool)
    cells[10:, :10] = True
    grid = ep.OccupancyGrid(cells, 0.5, (100, 0))
    near(grid.distance([(105.3, 4.6), (101, 7)]), [0.5, 0])
    near(grid.centres((2, 4)), (102.25, 1.25, 0))
    route = [(101, 2.5), (105.2, 4.8), (107.5, 9)]
    heard = []
    path = ep.fit_relaxed(route, obstacles=grid, clearance=0.8, progress=heard.append).path
    assert heard[-1] == 1
    at = path.sample(np.linspace(0, path.length, 5000)).position
    assert np.hypot(np.maximum(at[:, 0] - 105, 0), np.maximum(5 - at[:, 1], 0)).min() >= 0.8 - 1e-6
    assert ep.fit_relaxed(route, obstacles=grid.distance, clearance=0.8).path.length == path.length


def test_the_clearance_check_lists_stretches(line):
    found = line.path.check_clearance(lambda point: np.hypot(point[0] - 50, point[1] - 4) - 1, 4)
    (stretch,) = found.stretches
    near([found.gap, stretch.start_distance, stretch.end_distance], [3, 47, 53], 0.01)


def test_a_racing_line_keeps_to_each_side_of_its_road(circuit):
    flat = np.array(circuit)[:, :2]
    centre = ep.fit_clothoid(flat, closed=True).path
    line = ep.fit_relaxed(flat, closed=True, widths=[(6, 2)] * 5, margin=1).path
    right = centre.to_coordinates(line.sample(np.linspace(0, line.length, 999)).position).right
    assert -5.001 <= right.min() < -2 and right.max() <= 1.001
    assert line.energy < centre.energy
