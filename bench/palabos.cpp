// The permeability of a periodic sample by the lattice Boltzmann method, as a peer for the scan solver.
// usage: palabos FILE N EXPECTED TOLERANCE, where the file has N^3 bytes, x fastest, and 1 is solid.
// It stops once it is within the tolerance of EXPECTED, which a user would not know; with 0 there, once it has settled.
#include <palabos3D.h>
// Not palabos3D.hh: its multigrid does not compile with GCC 12.
#include <core/headers3D.hh>
#include <basicDynamics/headers3D.hh>
#include <boundaryCondition/headers3D.hh>
#include <complexDynamics/headers3D.hh>
#include <multiPhysics/headers3D.hh>
#include <io/headers3D.hh>
#include <atomicBlock/headers3D.hh>
#include <multiBlock/headers3D.hh>
#include <algorithm/headers3D.hh>
#include <dataProcessors/headers3D.hh>
#include <particles/headers3D.hh>
#include <offLattice/headers3D.hh>
#include <libraryInterfaces/headers3D.hh>
#include <finiteDifference/headers3D.hh>
#include <parallelism/headers3D.hh>
#include <latticeBoltzmann/headers3D.hh>
#include <coProcessors/headers3D.hh>

#include <cmath>
#include <cstdio>
#include <fstream>
#include <vector>

using namespace plb;
#define LATTICE descriptors::ForcedD3Q19Descriptor

struct Solid : DomainFunctional3D {
  const std::vector<char> &bytes;
  const plint n;
  Solid(const std::vector<char> &bytes, plint n) : bytes(bytes), n(n) {}
  bool operator()(plint x, plint y, plint z) const override { return bytes[(x + n) % n + n * ((y + n) % n + n * ((z + n) % n))]; }
  Solid *clone() const override { return new Solid(*this); }
};

int main(int argc, char *argv[]) {
  plbInit(&argc, &argv);
  const int n = atoi(argv[2]);
  const double expected = atof(argv[3]), tolerance = atof(argv[4]);
  std::vector<char> solid((size_t)n * n * n);
  std::ifstream(argv[1], std::ios::binary).read(solid.data(), solid.size());

  // At this relaxation time, bounce-back puts a flat wall exactly on the faces of the voxels.
  const double tau = 0.5 + std::sqrt(3.0 / 16), nu = (tau - 0.5) / 3, force = 1e-6;
  MultiBlockLattice3D<double, LATTICE> lattice(n, n, n, new GuoExternalForceBGKdynamics<double, LATTICE>(1 / tau));
  lattice.periodicity().toggleAll(true);
  lattice.toggleInternalStatistics(false);
  defineDynamics(lattice, lattice.getBoundingBox(), new Solid(solid, n), new BounceBack<double, LATTICE>(1));
  setExternalVector(lattice, lattice.getBoundingBox(), LATTICE<double>::ExternalField::forceBeginsAt, Array<double, 3>(force, 0, 0));
  initializeAtEquilibrium(lattice, lattice.getBoundingBox(), 1.0, Array<double, 3>(0, 0, 0));
  lattice.initialize();

  double value = 0;
  int steps = 0;
  for (bool done = false; !done && steps < 20000;) {
    for (int k = 0; k < 50; k++, steps++) lattice.collideAndStream();
    const double before = value;
    value = nu * computeAverage(*computeVelocityComponent(lattice, lattice.getBoundingBox(), 0)) / force;
    done = std::fabs(value / (expected > 0 ? expected : before) - 1) < tolerance;
  }
  printf("%.6g %d\n", value, steps);
}
