"""The shear stress on the section of a rectangular duct.

With the pressure gradient G, the stress t = −η ∇u obeys ∇·t = G. So t = t₀ + curl φ, for any t₀
that does. Of these fields the true one minimises the complementary energy

    ∫ Φ(|t|) dA + ∮ Ψ(t·n) ds,   Φ′ = the shear rate,  Ψ′ = the speed of slip

which is convex, stays finite in a plug, and needs no boundary condition on φ. By symmetry φ is odd
in y and in z: it is a sum of products of odd Legendre polynomials, on a quarter of the section.
"""

import math

import numpy as np
from numpy.polynomial import legendre

from rheoexp.continuum.channel.fluid import Fluid
from rheoexp.errors import SolveError
from rheoexp.physics.channel import Duct

POINTS_PER_MODE = 2.5
MOST_MODES = 4  # along the longer side, over those along the shorter
LEAST_DAMPING = 1e-6
CONVERGED = 1e-10  # the energy that Newton's step would gain, over the energy
TINY = 1e-100  # Pa, so that a direction exists where there is no stress


def _gauss(modes: int) -> tuple[np.ndarray, np.ndarray]:
    count = math.ceil(POINTS_PER_MODE * modes)
    points, weights = legendre.leggauss(2 * count)
    return points[count:], weights[count:]


def _odd(points: np.ndarray, modes: int) -> tuple[np.ndarray, np.ndarray]:
    """P₁, P₃ and so on, and their derivatives: (modes, points)."""
    series = np.eye(2 * modes)[:, 1::2]
    return legendre.legval(points, series), legendre.legval(points, legendre.legder(series))


class Points:
    """Places (y, z) as shares of the half sides, with the curl of each mode there."""

    def __init__(self, y: np.ndarray, z: np.ndarray, modes: tuple[int, int]) -> None:
        self.y, self.z = (axis.ravel() for axis in np.broadcast_arrays(y, z))
        (across, d_across), (up, d_up) = _odd(self.y, modes[0]), _odd(self.z, modes[1])
        self.curl_y = (across[:, None] * d_up).reshape(-1, len(self.y))
        self.curl_z = -(d_across[:, None] * up).reshape(-1, len(self.y))

    def stress(self, duct: Duct, gradients: np.ndarray, phi: np.ndarray) -> np.ndarray:
        """(component, case, point). φ is per G times the half sides, and t₀ is an ellipse's."""
        a, b = duct.half_width, duct.half_height
        share = b * b / (a * a + b * b)
        t_y = a * (share * self.y + phi @ self.curl_y)
        t_z = b * ((1 - share) * self.z + phi @ self.curl_z)
        return gradients[:, None] * np.array([t_y, t_z])


class DuctStress:
    """Solves all cases at once. `phi` is (case, mode), and each solve starts from the last."""

    def __init__(self, duct: Duct, modes: int, max_iterations: int) -> None:
        aspect = duct.half_width / duct.half_height
        across, up = (
            round(modes * min(max(ratio, 1) ** 0.4, MOST_MODES)) for ratio in (aspect, 1 / aspect)
        )
        self.modes, self.max_iterations = (across, up), max_iterations
        (y, self.dy), (z, self.dz) = _gauss(across), _gauss(up)
        self.inside = Points(y[:, None], z, self.modes)
        self.side, self.top = Points(np.ones(1), z, self.modes), Points(y, np.ones(1), self.modes)
        self.area = np.outer(self.dy, self.dz).ravel()
        self.phi = np.zeros((0, across * up))
        self.compliance: np.ndarray = np.zeros(0)

    def _walls(
        self, duct: Duct, gradients: np.ndarray, phi: np.ndarray
    ) -> list[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """For each wall that slips: t·n, its change with φ per G, and lengths over the area."""
        if not duct.slip:
            return []
        a, b = duct.half_width, duct.half_height
        return [
            (self.side.stress(duct, gradients, phi)[0], a * self.side.curl_y, self.dz / a),
            (self.top.stress(duct, gradients, phi)[1], b * self.top.curl_z, self.dy / b),
        ]

    def _energy(
        self, fluid: Fluid, duct: Duct, gradients: np.ndarray, phi: np.ndarray
    ) -> np.ndarray:
        size = np.hypot(*self.inside.stress(duct, gradients, phi)) + TINY
        energy, power = fluid.potential(size) @ self.area, duct.slip_exponent + 1
        for stress, _, lengths in self._walls(duct, gradients, phi):
            energy += duct.slip * np.abs(stress) ** power / power @ lengths
        return energy

    def _slope(
        self, fluid: Fluid, duct: Duct, gradients: np.ndarray, phi: np.ndarray
    ) -> np.ndarray:
        """∂energy/∂φ."""
        stress = self.inside.stress(duct, gradients, phi)
        size = np.hypot(*stress) + TINY
        shear = stress * (fluid.rate(size)[0] / size * self.area)
        slope = duct.half_width * shear[0] @ self.inside.curl_y.T
        slope += duct.half_height * shear[1] @ self.inside.curl_z.T
        for normal, curl, lengths in self._walls(duct, gradients, phi):
            speed = duct.slip * np.sign(normal) * np.abs(normal) ** duct.slip_exponent
            slope += (speed * lengths) @ curl.T
        return gradients[:, None] * slope

    def _hessian(
        self, fluid: Fluid, duct: Duct, gradients: np.ndarray, phi: np.ndarray, damping: np.ndarray
    ) -> np.ndarray:
        """A plug counts as `damping` times as fluid as the mean, or steps would overshoot there."""
        stress = self.inside.stress(duct, gradients, phi)
        size = np.hypot(*stress) + TINY
        rate, power = fluid.rate(size)
        least = damping * (rate @ self.area) / (size @ self.area)
        curl_y, curl_z = duct.half_width * self.inside.curl_y, duct.half_height * self.inside.curl_z
        hessians = []
        roots = np.sqrt((np.array([power * rate, rate]) / size + least[:, None]) * self.area)
        for e_y, e_z, tangent, secant in zip(*stress / size, *roots, strict=True):
            along = (e_y * curl_y + e_z * curl_z) * tangent
            across = (e_y * curl_z - e_z * curl_y) * secant
            hessians.append(along @ along.T + across @ across.T)
        hessian = np.array(hessians)
        for normal, curl, lengths in self._walls(duct, gradients, phi):
            size = np.abs(normal) + 1e-6 * np.abs(normal).max(axis=1, keepdims=True)
            give = duct.slip * duct.slip_exponent * size ** (duct.slip_exponent - 1) * lengths
            hessian += (curl * give[:, None]) @ curl.T
        floor = 1e-13 * np.trace(hessian, axis1=1, axis2=2)[:, None, None] * np.eye(phi.shape[1])
        return gradients[:, None, None] ** 2 * (hessian + floor)

    def solve(self, fluid: Fluid, duct: Duct, gradients: np.ndarray) -> np.ndarray:
        """Newton's method, with steps that are halved until they lower the energy."""
        phi = np.zeros((len(gradients), self.phi.shape[1]))
        energy = self._energy(fluid, duct, gradients, phi)
        if self.phi.shape == phi.shape:
            last = self._energy(fluid, duct, gradients, self.phi)
            phi[last < energy], energy = self.phi[last < energy], np.minimum(last, energy)
        hessians, left = np.zeros((*phi.shape, phi.shape[1])), np.arange(len(gradients))
        damping = np.full(len(gradients), LEAST_DAMPING)
        for _ in range(self.max_iterations):
            posed = (fluid, duct, gradients[left], phi[left])
            slope, hessians[left] = self._slope(*posed), self._hessian(*posed, damping[left])
            if not np.isfinite(hessians).all():
                break
            step = -np.linalg.solve(hessians[left], slope[..., None])[..., 0]
            gain = -(slope * step).sum(axis=1)
            going = gain > CONVERGED * energy[left]
            left, step, gain = left[going], step[going], gain[going]
            if not len(left):
                self.phi, self.compliance = phi, np.linalg.inv(hessians)
                return phi
            damping[left] = np.maximum(damping[left] / 4, LEAST_DAMPING)
            for _ in range(60):
                trial = self._energy(fluid, duct, gradients[left], phi[left] + step)
                if not (long := ~(trial <= energy[left] - 0.1 * gain)).any():
                    break
                step[long] /= 2
                gain[long] /= 2
                damping[left[long]] = np.minimum(4 * damping[left[long]], 1)
            phi[left] += step
            energy[left] = trial
        raise SolveError(
            "the flow in the duct did not converge: the pressure may be more than the law can "
            "carry; if not, raise solver.max_iterations"
        )

    def nearby(self, fluid: Fluid, duct: Duct, gradients: np.ndarray) -> np.ndarray:
        """φ after a small change from the last solve, to first order: one step with its Hessian."""
        slope = self._slope(fluid, duct, gradients, self.phi)
        return self.phi - (self.compliance @ slope[..., None])[..., 0]

    def flow_rate(
        self, fluid: Fluid, duct: Duct, gradients: np.ndarray, phi: np.ndarray
    ) -> np.ndarray:
        """From the work of the pressure, G Q, which shear and slip dissipate."""
        size = np.hypot(*self.inside.stress(duct, gradients, phi)) + TINY
        work = (size * fluid.rate(size)[0]) @ self.area
        for stress, _, lengths in self._walls(duct, gradients, phi):
            work += duct.slip * np.abs(stress) ** (duct.slip_exponent + 1) @ lengths
        return 4 * duct.half_width * duct.half_height * work / gradients
