// The permeability of a periodic sample by the lattice Boltzmann method, as a peer for the scan solver.
// usage: palabos FILE N TOLERANCE, where the file has N^3 bytes, x fastest, and 1 is solid.
// It prints the settled value, and the CPU time at which it first came within the tolerance of that.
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
#include <ctime>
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
  const double tolerance = atof(argv[3]);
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

  // Sound never dies out in closed pores, so each value is the mean of two samples.
  std::vector<double> values, seconds;
  double sample = 0;
  while (values.size() < 3 || std::fabs(values.back() / values[values.size() - 3] - 1) > tolerance / 10) {
    for (int k = 0; k < 50; k++) lattice.collideAndStream();
    const double before = sample;
    sample = nu * computeAverage(*computeVelocityComponent(lattice, lattice.getBoundingBox(), 0)) / force;
    values.push_back((before + sample) / 2);
    seconds.push_back((double)std::clock() / CLOCKS_PER_SEC);
  }
  size_t first = 0;
  while (std::fabs(values[first] / values.back() - 1) > tolerance) first++;
  printf("%.6g %g\n", values.back(), seconds[first]);
}
