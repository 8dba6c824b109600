#include "model/graph.h"

#include "support/check.h"
#include <limits.h>

static dk_node_t variable(dk_graph_t *graph, int shift)
{
    return dk_graph_symbol(graph, DK_NODE_VARIABLE, 0, shift);
}

TEST(shares_equal_expressions_and_drops_neutral_operands)
{
    dk_graph_t graph;
    dk_graph_init(&graph);
    const dk_node_t x = variable(&graph, 0);
    const dk_node_t a = dk_graph_symbol(&graph, DK_NODE_PARAMETER, 0, 0);
    assert_int_equal(dk_graph_symbol(&graph, DK_NODE_PARAMETER, 0, 1), a);
    assert_int_equal(dk_graph_binary(&graph, DK_ADD, x, a), dk_graph_binary(&graph, DK_ADD, a, x));
    assert_int_not_equal(dk_graph_binary(&graph, DK_DIVIDE, x, a),
                         dk_graph_binary(&graph, DK_DIVIDE, a, x));
    assert_int_equal(dk_graph_binary(&graph, DK_MULTIPLY, x, DK_ZERO), DK_ZERO);
    assert_int_equal(dk_graph_binary(&graph, DK_SUBTRACT, x, x), DK_ZERO);
    assert_int_equal(dk_graph_binary(&graph, DK_DIVIDE, x, x), DK_ONE);
    assert_int_equal(dk_graph_binary(&graph, DK_POWER, x, DK_ONE), x);
    assert_int_equal(dk_graph_unary(&graph, DK_NEGATE, dk_graph_unary(&graph, DK_NEGATE, x)), x);
    assert_int_equal(dk_graph_unary(&graph, DK_EXP, DK_ZERO), DK_ONE);
    assert_int_equal(dk_graph_constant(&graph, -0.0), DK_ZERO);
    assert_int_equal(dk_graph_steady_state(&graph, a), a);
    dk_graph_free(&graph);
}

static dk_node_t sample(dk_graph_t *graph, int shift)
{
    const dk_node_t level = dk_graph_steady_state(graph, variable(graph, 0));
    const dk_node_t expected = dk_graph_expectation(graph, shift - 1, variable(graph, shift + 1));
    return dk_graph_binary(graph, DK_DIVIDE, expected, level);
}

TEST(shifts_all_dates_but_those_of_a_steady_state)
{
    dk_graph_t graph;
    dk_graph_init(&graph);
    assert_int_equal(dk_graph_shift(&graph, sample(&graph, 0), -3), sample(&graph, -3));
    assert_int_equal(dk_graph_shift(&graph, sample(&graph, 0), INT_MAX), DK_ZERO);
    assert_int_equal(graph.status, DK_GRAPH_TOO_LARGE);
    dk_graph_free(&graph);
}

static dk_node_t deep(dk_graph_t *graph, int shift)
{
    dk_node_t node = variable(graph, shift);
    for (int depth = 0; depth < 100000; depth++) {
        node = dk_graph_binary(graph, DK_POWER, node, node);
    }
    return node;
}

TEST(walks_deep_and_shared_expressions)
{
    dk_graph_t graph;
    dk_graph_init(&graph);
    assert_int_equal(dk_graph_shift(&graph, deep(&graph, 0), 2), deep(&graph, 2));
    assert_int_equal(graph.count, 2 + 2 * 100001);
    dk_graph_free(&graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shares_equal_expressions_and_drops_neutral_operands),
        cmocka_unit_test(shifts_all_dates_but_those_of_a_steady_state),
        cmocka_unit_test(walks_deep_and_shared_expressions),
    };
    return RUN_TESTS(tests);
}
