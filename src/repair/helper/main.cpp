// terracut-boolean: unions and differences of closed meshes, by CGAL's corefinement.
//
// It knows nothing of tolerances, which are the business of repair/boolean.c. It is a program of
// its own so that the library stays C, and survives whatever a tangled mesh does to CGAL.
#include "protocol.h"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_mesh_processing/corefinement.h>
#include <CGAL/Surface_mesh.h>
#include <array>
#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <vector>

namespace {

namespace pmp = CGAL::Polygon_mesh_processing;
using Point = CGAL::Exact_predicates_inexact_constructions_kernel::Point_3;
using Mesh = CGAL::Surface_mesh<Point>;
using Facet = Mesh::Face_index;
using Coordinates = std::array<double, 3>;
using Corners = std::array<int, 3>;

/// A mesh whose facets remember the facets that they were cut from.
struct Operand {
    Mesh mesh;
    Mesh::Property_map<Facet, int> origins = mesh.add_property_map<Facet, int>().first;
};

/// Hands the origins on as facets are divided and copied.
struct Heredity : pmp::Corefinement::Default_visitor<Mesh> {
    Operand *first = nullptr, *second = nullptr;
    int parent = 0;

    int &origin(Facet facet, const Mesh &mesh) const {
        return (&mesh == &first->mesh ? first : second)->origins[facet];
    }
    void before_subface_creations(Facet facet, const Mesh &mesh) {
        parent = origin(facet, mesh);
    }
    void after_subface_created(Facet facet, const Mesh &mesh) const {
        origin(facet, mesh) = parent;
    }
    void after_face_copy(Facet from, const Mesh &source, Facet to, const Mesh &target) const {
        origin(to, target) = origin(from, source);
    }
};

void require(bool holds, const char *complaint) {
    if (!holds)
        throw std::runtime_error(complaint);
}

template <class Item> std::vector<Item> receive(int count) {
    std::vector<Item> items(count);
    require(std::fread(items.data(), sizeof(Item), items.size(), stdin) == items.size(),
            "the input is cut short");
    return items;
}

template <class Item> void send(const std::vector<Item> &items) {
    require(std::fwrite(items.data(), sizeof(Item), items.size(), stdout) == items.size(),
            "the result could not be written");
}

void read_operand(const tc_mesh_header &header, int first_origin, Operand &operand) {
    for (const Coordinates &p : receive<Coordinates>(header.points))
        operand.mesh.add_vertex(Point(p[0], p[1], p[2]));
    for (const Corners &c : receive<Corners>(header.facets)) {
        using Vertex = Mesh::Vertex_index;
        Facet facet = operand.mesh.add_face(Vertex(c[0]), Vertex(c[1]), Vertex(c[2]));
        require(facet.is_valid(), "a mesh is not a manifold");
        operand.origins[facet] = first_origin++;
    }
    require(CGAL::is_closed(operand.mesh), "a mesh is not closed");
}

void combine(Operand &result, Operand &other, bool subtract) {
    Heredity heredity;
    heredity.first = &result;
    heredity.second = &other;
    auto operation = subtract ? pmp::Corefinement::TM1_MINUS_TM2 : pmp::Corefinement::UNION;
    std::array<boost::optional<Mesh *>, 4> outputs;
    outputs[operation] = &result.mesh;
    auto made = pmp::corefine_and_compute_boolean_operations(result.mesh, other.mesh, outputs,
                                                             CGAL::parameters::visitor(heredity));
    require(made[operation] && CGAL::is_closed(result.mesh), "the result is not a manifold");
}

void write_result(Operand &result) {
    Mesh &mesh = result.mesh;
    mesh.collect_garbage();
    std::vector<Coordinates> points;
    std::vector<int> corners, origins;
    for (const Point &p : mesh.points())
        points.push_back({p.x(), p.y(), p.z()});
    for (Facet facet : mesh.faces()) {
        for (auto corner : mesh.vertices_around_face(mesh.halfedge(facet)))
            corners.push_back(static_cast<int>(corner.idx()));
        origins.push_back(result.origins[facet]);
    }
    require(corners.size() == 3 * origins.size(), "the result is not all triangles");
    send<tc_mesh_header>({{static_cast<int>(points.size()), static_cast<int>(origins.size()), 0}});
    send(points);
    send(corners);
    send(origins);
}

void serve() {
    Operand result;
    tc_mesh_header header;
    for (int facets = 0; std::fread(&header, sizeof header, 1, stdin) == 1;
         facets += header.facets) {
        Operand other;
        read_operand(header, facets, facets == 0 ? result : other);
        if (facets > 0)
            combine(result, other, header.subtract != 0);
    }
    write_result(result);
}

} // namespace

int main(int count, char **words) {
    try {
        require(count == 2 && std::strcmp(words[1], TC_BOOLEAN_PROTOCOL) == 0,
                "only the terracut that it came with can use this program");
        serve();
        return 0;
    } catch (const std::exception &fault) {
        std::fprintf(stderr, "terracut-boolean: %s\n", fault.what());
    } catch (...) {
        std::fputs("terracut-boolean: CGAL gave up\n", stderr);
    }
    return 1;
}
