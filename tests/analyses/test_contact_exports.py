import meshio
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from fatigue_cli.methods.contact.closed_form import ClosedForm
from fatigue_cli.methods.contact.grid import grid_of
from fatigue_cli.model.arrays import AS_MATRIX
from tests.fretting import CYLINDER, PAD, SAMPLE, SPHERE, case

EXTREMES = "--field", "peak", "--field", "trough"
METHODS = "recommended", "point", "line", "area"
EVERY = [part for name in METHODS for part in ("--method", name)]


def export(contact=CYLINDER, counts=(121, 41), turn=None, reach=0.4, scale=1.0):
    """The closed form on a mesh, perhaps turned in space."""
    mesh, turn = grid_of(counts, contact.half_width, reach), np.eye(3) if turn is None else turn
    tensors = ClosedForm(contact, np.array([0, 180.0])).stresses(mesh.nodes)[:, AS_MATRIX]
    turned = np.einsum("ai,pijs,bj->spab", turn, tensors, turn).reshape(2, -1, 9) * scale
    cells = [(shape.name, nodes) for shape, _, nodes in mesh.cells_by_shape()]
    stresses = dict(zip(("peak", "trough"), turned, strict=True))
    meshio.write("fe.vtu", meshio.Mesh(mesh.nodes @ turn.T, cells, stresses), compression=None)
    return "fe.vtu", *EXTREMES, "-m", "Al4Cu"


def lives(ran):
    return [ran.json["tests"][0][f"predicted_cycles_{name}"] for name in METHODS]


def test_the_written_field_gives_the_lives_and_angles_of_its_case(fatigue):
    assert fatigue("contact", "stress", SAMPLE, "-o", "f.h5").status == 0
    field, pad = ("f.h5", "-m", "Al4Cu"), ("--radius", 50, "--normal-load", 93.25)
    exact, sampled = (
        fatigue("contact", "life", *of, "--method", "all") for of in ([SAMPLE], field + pad)
    )
    for key in (f"predicted_cycles_{name}" for name in (*METHODS, "gradient")):
        assert sampled.json["tests"][0][key] == pytest.approx(exact.json["tests"][0][key], rel=3e-3)
    for method in ("path", "point", "direction"):
        exact, sampled = (
            fatigue("contact", "angle", *of, "--method", method).json["tests"][0]["angle"]
            for of in ([SAMPLE], field)
        )
        assert sampled == pytest.approx(exact, abs=0.2)


@pytest.mark.parametrize("seed", range(3))
def test_the_axes_of_the_model_do_not_matter(fatigue, seed):
    turn = Rotation.random(random_state=seed).as_matrix() * (-1) ** seed
    expected = lives(fatigue("contact", "life", *export(), *EVERY))
    found = fatigue("contact", "life", *export(turn=turn), *EVERY)
    assert lives(found) == pytest.approx(expected, rel=1e-5)
    assert found.json["tests"][0]["toward"] == pytest.approx(turn[:, 0])


def test_a_solid_model_of_a_sphere(fatigue):
    turn = Rotation.from_euler("xz", [90, 33], degrees=True).as_matrix()
    model = export(SPHERE, (61, 21, 25), turn, reach=0.25)
    loads = {"radius": 25.4, "normal_load": 20.8, "tangential_load": 12}
    stated = case(geometry="sphere", peak_pressure=None, tangential_ratio=None, **loads)
    found = fatigue("contact", "life", *model, *EVERY)
    assert lives(found) == pytest.approx(
        lives(fatigue("contact", "life", stated, *EVERY)), rel=0.03
    )
    assert fatigue("contact", "life", *model, "-m", "Ti-6Al-4V").refused("--geometry")


def test_a_contact_solved_by_calculix_agrees_with_the_half_plane(fatigue):
    model = PAD, *EXTREMES, "-m", "Al4Cu"
    found, exact = (fatigue("contact", "life", *of).json["tests"][0] for of in (model, [SAMPLE]))
    assert found["x"] == pytest.approx(-exact["half_width"], abs=0.0125)
    assert (found["toward"], found["inward"]) == ([1, 0, 0], [0, -1, 0])
    assert found["stress"] == pytest.approx(exact["stress"], rel=0.03)
    found, exact = (fatigue("contact", "angle", *of).json["tests"][0] for of in (model, [SAMPLE]))
    assert found["angle"] == pytest.approx(exact["angle"], abs=1)


def test_a_hot_spot_may_be_given_or_sought_in_a_region(fatigue):
    model = export()
    (right,) = fatigue("contact", "angle", *model, "--include", "box:0,0.5,-1,1,-1,0.1").json[
        "tests"
    ]
    assert (right["x"], right["toward"]) == (pytest.approx(CYLINDER.half_width), [-1, 0, 0])
    given = "--hot-spot", right["point"], "--toward", "-2,0,1"
    assert fatigue("contact", "angle", *model, *given).json["tests"] == [right]


def test_what_a_model_cannot_give_is_refused_or_warned_of(fatigue):
    def refused(*arguments, saying):
        return fatigue("contact", "life", *arguments).refused(saying)

    model = export()
    assert refused(*model[:-2], saying="Give -m")
    assert refused(*model, "--step", 1, saying="one step is no cycle")
    assert refused(*model, "--hot-spot", 500, saying="inside the body")
    assert refused(*model, "--hot-spot", 2, saying="no edge of a contact")
    assert refused(*model, "--toward", "0,0,1", saying="along the surface")
    assert refused(*model, "--method", "gradient", saying="--radius")
    assert refused(*model, "--tractions", "numerical", saying="is an export")
    assert refused(*export(reach=0.12), saying="outside the body")
    assert refused(*export(scale=1e6), saying="in Pa?")
    assert "too coarse" in fatigue("contact", "life", *export(counts=(13, 3))).err
